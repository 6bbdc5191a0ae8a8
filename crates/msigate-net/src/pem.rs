//! Certificates and keys in PEM files, for both ends of TLS.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, anyhow};
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::text_file;

/// Five times the bundle of every public CA.
const MAX_PEM_BYTES: u64 = 1 << 20;

pub(crate) fn provider() -> Arc<CryptoProvider> {
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange, which adds 2 kB to each handshake"
    )]
    Arc::new(rustls::crypto::ring::default_provider())
}

pub(crate) fn certificates(path: &Path) -> anyhow::Result<Vec<CertificateDer<'static>>> {
    let text = text_file::read(path, MAX_PEM_BYTES)?;
    let found: Result<Vec<_>, _> = CertificateDer::pem_slice_iter(text.as_bytes()).collect();
    found
        .ok()
        .filter(|found| !found.is_empty())
        .with_context(|| format!("{} holds no certificate in PEM", path.display()))
}

/// Gives `present` a certificate chain and its key, which is in the same file unless it has its own.
pub(crate) fn with_identity<T>(
    cert_file: &Path,
    key_file: Option<&Path>,
    present: impl FnOnce(
        Vec<CertificateDer<'static>>,
        PrivateKeyDer<'static>,
    ) -> Result<T, rustls::Error>,
) -> anyhow::Result<T> {
    let chain = certificates(cert_file)?;
    let key_file = key_file.unwrap_or(cert_file);
    let text = text_file::read(key_file, MAX_PEM_BYTES)?;
    let (cert_file, key_file) = (cert_file.display(), key_file.display());
    // The parser's complaint would quote a line of the key.
    let key = PrivateKeyDer::from_pem_slice(text.as_bytes())
        .map_err(|_| anyhow!("{key_file} holds no private key in PEM without a passphrase"))?;
    present(chain, key).map_err(|error| match error {
        rustls::Error::InconsistentKeys(_) => anyhow!("the key in {key_file} does not belong to the certificate in {cert_file}"),
        error if format!("{error:?}").contains("UnsupportedCertVersion") => {
            anyhow!("the certificate in {cert_file} is X.509 version 1; issue it with an extension, which makes it version 3")
        }
        error => anyhow!("cannot use the certificate in {cert_file} with the key in {key_file}: {error}"),
    })
}
