//! What it takes to be let in: the password and the certificates.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow, ensure};
use jiff::Timestamp;
use rumqttc::Transport;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, UnixTime};
use rustls::time_provider::TimeProvider;
use rustls::{ClientConfig, RootCertStore};

use super::Config;
use super::failure::Failure;
use super::url::Secret;
use super::wire::ConnectOptions;
use crate::text_file;

/// MQTT's own limit is 65,535 bytes.
const MAX_PASSWORD_BYTES: usize = 16_384;
/// Five times the bundle of every public CA.
const MAX_PEM_BYTES: u64 = 1 << 20;

impl Config {
    /// Reads the files, so that each connection has the latest. `name` is the user if a password has
    /// no other, and certificates are judged at `utc`, since the board's own clock may be in 1970.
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
        let transport = match self.url.tls {
            true => Transport::tls_with_config(self.tls(utc).map_err(unusable)?.into()),
            false => Transport::Tcp,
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
            will: None,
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
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum key exchange, which adds 2 kB to each handshake"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let builder = ClientConfig::builder_with_details(provider, Arc::new(Moment(utc)))
            .with_safe_default_protocol_versions()?
            .with_root_certificates(self.authorities()?);
        let Some(cert_file) = &self.cert_file else {
            return Ok(builder.with_no_client_auth());
        };
        let chain = certificates(cert_file)?;
        let key_file = self.key_file.as_ref().unwrap_or(cert_file);
        // The parser's complaint would quote a line of the key.
        let key =
            PrivateKeyDer::from_pem_slice(text_file::read(key_file, MAX_PEM_BYTES)?.as_bytes())
                .map_err(|_| {
                    anyhow!(
                        "{} holds no private key in PEM without a passphrase",
                        key_file.display()
                    )
                })?;
        let (cert_file, key_file) = (cert_file.display(), key_file.display());
        builder.with_client_auth_cert(chain, key).map_err(|error| match error {
            rustls::Error::InconsistentKeys(_) => anyhow!("the key in {key_file} does not belong to the certificate in {cert_file}"),
            error if format!("{error:?}").contains("UnsupportedCertVersion") => {
                anyhow!("the certificate in {cert_file} is X.509 version 1; issue it with an extension, which makes it version 3")
            }
            error => anyhow!("cannot use the certificate in {cert_file} with the key in {key_file}: {error}"),
        })
    }

    fn authorities(&self) -> anyhow::Result<RootCertStore> {
        let mut roots = RootCertStore::empty();
        if let Some(path) = &self.ca_file {
            roots.add_parsable_certificates(certificates(path)?);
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

fn certificates(path: &Path) -> anyhow::Result<Vec<CertificateDer<'static>>> {
    let text = text_file::read(path, MAX_PEM_BYTES)?;
    let found: Result<Vec<_>, _> = CertificateDer::pem_slice_iter(text.as_bytes()).collect();
    found
        .ok()
        .filter(|found| !found.is_empty())
        .with_context(|| format!("{} holds no certificate in PEM", path.display()))
}

/// The time of one handshake.
#[derive(Debug)]
struct Moment(Timestamp);

impl TimeProvider for Moment {
    fn current_time(&self) -> Option<UnixTime> {
        let seconds = self.0.as_second().try_into().unwrap_or_default();
        Some(UnixTime::since_unix_epoch(Duration::from_secs(seconds)))
    }
}
