//! The dates of the broker's certificate, on a board with two clocks of which either may be wrong.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{CertificateError, DigitallySignedStruct, Error, SignatureScheme};

/// The usual verification, but for the dates: they must hold by the system's clock, or else at `utc`.
#[derive(Debug)]
pub(super) struct EitherClock {
    pub(super) usual: Arc<WebPkiServerVerifier>,
    pub(super) utc: Timestamp,
}

impl ServerCertVerifier for EitherClock {
    fn verify_server_cert(
        &self,
        own: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        system: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let verify = |time| self.usual.verify_server_cert(own, chain, name, ocsp, time);
        let seconds = self.utc.as_second().try_into().unwrap_or_default();
        verify(system).or_else(|error| {
            let by_gateway = verify(UnixTime::since_unix_epoch(Duration::from_secs(seconds)));
            match error {
                // The system's clock may never have been set, so the other has the better complaint.
                Error::InvalidCertificate(CertificateError::NotValidYetContext { .. }) => {
                    by_gateway
                }
                Error::InvalidCertificate(CertificateError::ExpiredContext { .. }) => {
                    by_gateway.or(Err(error))
                }
                error => Err(error),
            }
        })
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.usual
            .verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.usual
            .verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.usual.supported_verify_schemes()
    }
}
