//! Why a connection failed, in words that say what to mend.

use std::error::Error;
use std::io;

use rumqttc::{ConnectReturnCode, ConnectionError, StateError};
use rustls::{AlertDescription, CertificateError};

pub(super) const CLOSED: &str = "the broker closed the connection";

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// It may pass by itself.
    #[error("{0}")]
    Link(String),
    /// One side turned the other down. Somebody must mend that, and each try costs a handshake.
    #[error("{0}")]
    Refusal(String),
}

impl Failure {
    pub(super) fn silence() -> Self {
        Self::Link("the broker does not answer".into())
    }
}

impl From<ConnectionError> for Failure {
    fn from(error: ConnectionError) -> Self {
        let causes = || std::iter::successors(Some(&error as &dyn Error), |&cause| cause.source());
        let io = causes().find_map(|cause| cause.downcast_ref::<io::Error>());
        if let Some(tls) = io.and_then(|io| io.get_ref()?.downcast_ref()) {
            return from_tls(tls);
        }
        let closed = || Self::Link(CLOSED.into());
        match (&error, io) {
            (ConnectionError::ConnectionRefused(code), _) => from_code(*code),
            (
                ConnectionError::NetworkTimeout
                | ConnectionError::FlushTimeout
                | ConnectionError::MqttState(
                    StateError::AwaitPingResp | StateError::CollisionTimeout,
                ),
                _,
            ) => Self::silence(),
            (ConnectionError::MqttState(StateError::ConnectionAborted), _) => closed(),
            (_, Some(io)) => match io.kind() {
                io::ErrorKind::UnexpectedEof
                | io::ErrorKind::ConnectionReset
                | io::ErrorKind::BrokenPipe => closed(),
                _ => Self::Link(io.to_string()),
            },
            // The packet is not quoted: a port that echoes would send the password back.
            (ConnectionError::NotConnAck(_), _) => {
                Self::Refusal("what answers is not an MQTT broker".into())
            }
            (ConnectionError::MqttState(StateError::Deserialization(cause)), _) => {
                Self::Link(format!("the answer cannot be read as MQTT ({cause})"))
            }
            _ => Self::Link(error.to_string()),
        }
    }
}

fn from_code(code: ConnectReturnCode) -> Failure {
    Failure::Refusal(String::from(match code {
        ConnectReturnCode::BadUserNamePassword => "the broker refused the user name or password",
        // mosquitto gives this code for a wrong password too.
        ConnectReturnCode::NotAuthorized => {
            "not authorised: the user name or password is wrong or missing"
        }
        ConnectReturnCode::BadClientId => "the broker refused the client id",
        ConnectReturnCode::RefusedProtocolVersion => "the broker does not speak MQTT 3.1.1",
        _ => return Failure::Link("the broker says that it is unavailable".into()),
    }))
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
