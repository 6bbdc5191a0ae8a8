//! HTTPS.

use std::io;
use std::sync::Arc;

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::ServerCertVerifier;
use rustls::pki_types::{CertificateDer, UnixTime};
use rustls::{CertificateError, RootCertStore, ServerConfig};
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::server::TlsStream;

use super::Config;
use crate::pem;

/// The first byte of a TLS handshake.
const HANDSHAKE: u8 = 0x16;
const USE_HTTPS: &[u8] = b"HTTP/1.1 400 Bad Request\r\nconnection: close\r\n\
    content-type: application/json\r\ncontent-length: 46\r\n\r\n{\"error\":\"this port speaks TLS: use https://\"}";

/// The server's certificate and key.
#[derive(Clone)]
pub struct Tls {
    acceptor: TlsAcceptor,
    expired: Option<String>,
}

impl Config {
    /// Reads the certificate and its key, if the table names them.
    pub fn read_tls(&self) -> anyhow::Result<Option<Tls>> {
        let Some(cert_file) = &self.cert_file else {
            return Ok(None);
        };
        let builder = ServerConfig::builder_with_provider(pem::provider())
            .with_safe_default_protocol_versions()?
            .with_no_client_auth();
        let mut expired = None;
        let server = pem::with_identity(cert_file, self.key_file.as_deref(), |chain, key| {
            expired = expiry(&chain[0]);
            builder.with_single_cert(chain, key)
        })?;
        Ok(Some(Tls {
            acceptor: Arc::new(server).into(),
            expired,
        }))
    }
}

/// When `certificate` has expired, if it has. A verification looks at the dates first, whatever else it would find wrong.
fn expiry(certificate: &CertificateDer<'static>) -> Option<String> {
    let mut roots = RootCertStore::empty();
    roots.add(certificate.clone()).ok()?;
    let verifier = WebPkiServerVerifier::builder_with_provider(roots.into(), pem::provider())
        .build()
        .ok()?;
    let name = "localhost".try_into().ok()?;
    match verifier.verify_server_cert(certificate, &[], &name, &[], UnixTime::now()) {
        Err(rustls::Error::InvalidCertificate(CertificateError::ExpiredContext {
            not_after,
            ..
        })) => jiff::Timestamp::from_second(not_after.as_secs().cast_signed())
            .ok()
            .map(|end| end.to_string()),
        _ => None,
    }
}

impl Tls {
    /// Fails if the certificate had expired when it was read. It is still served, since a browser can be told to accept it.
    pub fn check_dates(&self) -> anyhow::Result<()> {
        match &self.expired {
            Some(end) => anyhow::bail!("the page's certificate expired at {end}"),
            None => Ok(()),
        }
    }

    /// A client that speaks plain HTTP is told so.
    pub(super) async fn accept<'a>(
        &self,
        stream: &'a mut TcpStream,
    ) -> io::Result<TlsStream<&'a mut TcpStream>> {
        let mut first = [0];
        stream.peek(&mut first).await?;
        if first != [HANDSHAKE] {
            stream.write_all(USE_HTTPS).await?;
            return Err(io::ErrorKind::InvalidData.into());
        }
        self.acceptor.accept(stream).await
    }
}
