//! HTTPS.

use std::io;
use std::sync::Arc;

use rustls::ServerConfig;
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
pub struct Tls(TlsAcceptor);

impl Config {
    /// Reads the certificate and its key, if the table names them.
    pub fn read_tls(&self) -> anyhow::Result<Option<Tls>> {
        let Some(cert_file) = &self.cert_file else {
            return Ok(None);
        };
        let builder = ServerConfig::builder_with_provider(pem::provider())
            .with_safe_default_protocol_versions()?
            .with_no_client_auth();
        let server = pem::with_identity(cert_file, self.key_file.as_deref(), |chain, key| {
            builder.with_single_cert(chain, key)
        })?;
        Ok(Some(Tls(Arc::new(server).into())))
    }
}

impl Tls {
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
        self.0.accept(stream).await
    }
}
