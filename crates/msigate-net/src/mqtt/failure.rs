//! Why a connection failed, in words that say what to mend.

use std::error::Error;
use std::io::{self, ErrorKind};

use rustls::{AlertDescription, CertificateError};

/// Why a connection could not be made, or has ended.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "each variant has its message")]
pub enum Failure {
    #[error("the broker does not answer")]
    Silence,
    #[error("the broker closed the connection")]
    Closed,
    #[error("the broker does not speak that version of MQTT")]
    Version,
    #[error("the broker takes no retained messages")]
    NoRetain,
    /// It closed the connection before it answered, or ended it for something that was sent.
    #[error("{0}")]
    HungUp(String),
    /// It refused the login or a topic, or hung up on TLS.
    #[error("{0}")]
    NotAuthorised(String),
    /// Anything else that may pass by itself.
    #[error("{0}")]
    Link(String),
    /// One side turned the other down. Somebody must mend that, and each try costs a handshake.
    #[error("{0}")]
    Refusal(String),
}

impl Failure {
    /// Whether somebody must mend it, so that trying again soon is a waste.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Refusal(_) | Self::NotAuthorised(_))
    }

    pub(super) fn of_websocket(error: &dyn std::fmt::Display) -> Self {
        Self::Refusal(format!(
            "what answers is not a WebSocket for MQTT ({error}); see the port and path in `url`"
        ))
    }

    /// mosquitto has one answer for a wrong password and for none.
    pub(super) fn login() -> Self {
        Self::NotAuthorised("not authorised: the user name or password is wrong or missing".into())
    }

    /// The answer is not quoted: a port that echoes would send the password back.
    pub(super) fn not_mqtt() -> Self {
        Self::Refusal("what answers is not an MQTT broker".into())
    }

    /// The failure of TCP or TLS behind `error`, if it is one.
    pub(super) fn of_transport(error: &(dyn Error + 'static)) -> Option<Self> {
        let mut causes = std::iter::successors(Some(error), |&cause| cause.source());
        causes
            .find_map(|cause| cause.downcast_ref())
            .map(Self::of_io)
    }

    pub(super) fn of_io(error: &io::Error) -> Self {
        match (
            error.get_ref().and_then(|inner| inner.downcast_ref()),
            error.kind(),
        ) {
            (Some(tls), _) => from_tls(tls),
            (_, ErrorKind::UnexpectedEof | ErrorKind::ConnectionReset | ErrorKind::BrokenPipe) => {
                Self::Closed
            }
            _ => Self::Link(error.to_string()),
        }
    }

    /// A broker that is spoken to in the wrong way hangs up without a word.
    pub(super) fn in_handshake(self, tls: bool) -> Self {
        match (&self, tls) {
            (Self::Closed, true) => Self::NotAuthorised(format!(
                "{self} at once; does that port speak TLS, and accept the client certificate?"
            )),
            (Self::Closed, false) => Self::HungUp(format!(
                "{self} at once; does that port need mqtts://, or another `protocol`?"
            )),
            (Self::Version, _) => Self::Refusal(format!("{self}; see `protocol`")),
            _ => self,
        }
    }
}

fn from_tls(error: &rustls::Error) -> Failure {
    use AlertDescription as Alert;
    Failure::Refusal(match error {
        rustls::Error::InvalidCertificate(fault) => {
            format!("the broker's certificate {}", certificate_fault(fault))
        }
        rustls::Error::AlertReceived(alert) => match alert {
            Alert::CertificateRequired => "the broker requires a client certificate".into(),
            Alert::UnknownCA => "the broker does not trust the CA of the client certificate".into(),
            Alert::CertificateExpired => {
                "the broker says that the client certificate has expired".into()
            }
            Alert::CertificateRevoked => {
                "the broker says that the client certificate is revoked".into()
            }
            Alert::BadCertificate
            | Alert::UnsupportedCertificate
            | Alert::CertificateUnknown
            | Alert::DecryptError => {
                format!("the broker refused the client certificate ({alert:?})")
            }
            _ => format!(
                "the broker refused the TLS handshake ({alert:?}); does it require a client certificate?"
            ),
        },
        rustls::Error::InvalidMessage(_) => "what answers does not speak TLS".into(),
        other => return Failure::Link(format!("TLS: {other}")),
    })
}

fn certificate_fault(fault: &CertificateError) -> String {
    let date = |time: &rustls::pki_types::UnixTime| {
        jiff::Timestamp::from_second(time.as_secs().cast_signed()).unwrap_or(jiff::Timestamp::MAX)
    };
    match fault {
        CertificateError::UnknownIssuer | CertificateError::BadSignature => {
            "is not signed by a trusted CA; see `ca-file`".into()
        }
        CertificateError::NotValidForNameContext { expected, .. } => {
            format!(
                "does not have {} as a subject alternative name",
                expected.to_str()
            )
        }
        CertificateError::ExpiredContext { time, not_after } => {
            format!(
                "expired at {}, and the time here is {}",
                date(not_after),
                date(time)
            )
        }
        CertificateError::NotValidYetContext { time, not_before } => {
            format!(
                "is not valid until {}, and the time here is {}",
                date(not_before),
                date(time)
            )
        }
        other => format!("cannot be used: {other}"),
    }
}
