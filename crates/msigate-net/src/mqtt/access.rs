//! What it takes to be let in: the password and the certificates.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{anyhow, ensure};
use jiff::Timestamp;
use rumqttc::Transport;
use rustls::client::WebPkiServerVerifier;
use rustls::{ClientConfig, RootCertStore};

use super::Config;
use super::dates::EitherClock;
use super::failure::Failure;
use super::url::Secret;
use super::wire::ConnectOptions;
use crate::{pem, text_file};

/// MQTT's own limit is 65,535 bytes.
const MAX_PASSWORD_BYTES: usize = 16_384;

impl Config {
    /// Reads the files, so that each connection has the latest. `name` is the user if a password has
    /// no other, and a certificate may be valid by the system's clock or at `utc`.
    pub fn connect_options(
        &self,
        client_id: String,
        name: &str,
        utc: Timestamp,
    ) -> Result<ConnectOptions, Failure> {
        let unusable = |error: anyhow::Error| Failure::Link(format!("{error:#}"));
        let username = self.username.as_deref().or(self.url.username.as_deref());
        let password = self.password().map_err(unusable)?;
        let login = (username.is_some() || password.is_some()).then(|| {
            (
                username.unwrap_or(name).to_owned(),
                Secret(password.unwrap_or_default()),
            )
        });
        let tls = || self.tls(utc).map(Into::into).map_err(unusable);
        let transport = match (self.url.tls, self.url.websocket.is_some()) {
            (true, true) => Transport::wss_with_config(tls()?),
            (true, false) => Transport::tls_with_config(tls()?),
            (false, true) => Transport::Ws,
            (false, false) => Transport::Tcp,
        };
        Ok(ConnectOptions {
            url: self.url.clone(),
            protocol: self.protocol,
            last_spoken: None,
            transport,
            client_id,
            login,
            keep_alive: Duration::from_secs(self.keep_alive_s.into()),
            timeout: Duration::from_secs(self.timeout_s.into()),
            lasting: false,
            session_expiry_s: self.session_expiry_s,
            will: None,
            retains: self.retain,
        })
    }

    fn password(&self) -> anyhow::Result<Option<String>> {
        let Some(path) = &self.password_file else {
            let given = self.password.as_ref().or(self.url.password.as_ref());
            let fits = given.is_none_or(|secret| secret.0.len() <= MAX_PASSWORD_BYTES);
            ensure!(fits, "the password is over {MAX_PASSWORD_BYTES} bytes");
            return Ok(given.map(|secret| secret.0.clone()));
        };
        // The path is not quoted: the password may have been written in its place.
        let text =
            text_file::read(path, MAX_PASSWORD_BYTES as u64).map_err(|error| match error
                .downcast_ref::<std::io::Error>(
            ) {
                Some(cause) => anyhow!("cannot read the password file: {cause}"),
                None => anyhow!("the password file is over {MAX_PASSWORD_BYTES} bytes"),
            })?;
        let password = text.lines().next().unwrap_or_default().trim();
        ensure!(
            !password.is_empty(),
            "the password file's first line is empty"
        );
        Ok(Some(password.to_owned()))
    }

    fn tls(&self, utc: Timestamp) -> anyhow::Result<ClientConfig> {
        let usual = WebPkiServerVerifier::builder_with_provider(
            self.authorities()?.into(),
            pem::provider(),
        )
        .build()?;
        let builder = ClientConfig::builder_with_provider(pem::provider())
            .with_safe_default_protocol_versions()?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(EitherClock { usual, utc }));
        let mut client = match &self.cert_file {
            Some(cert_file) => {
                pem::with_identity(cert_file, self.key_file.as_deref(), |chain, key| {
                    builder.with_client_auth_cert(chain, key)
                })?
            }
            None => builder.with_no_client_auth(),
        };
        client
            .alpn_protocols
            .extend(self.alpn.clone().map(Vec::from));
        Ok(client)
    }

    fn authorities(&self) -> anyhow::Result<RootCertStore> {
        let mut roots = RootCertStore::empty();
        if let Some(path) = &self.ca_file {
            roots.add_parsable_certificates(pem::certificates(path)?);
            ensure!(
                !roots.is_empty(),
                "{} holds no CA certificate that can be used",
                path.display()
            );
        } else {
            roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
            ensure!(
                !roots.is_empty(),
                "the system has no CA certificates; name the broker's CA in `ca-file`"
            );
        }
        Ok(roots)
    }
}
