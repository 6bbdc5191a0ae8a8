//! The control socket's part of the fuzz target of requests.

use msigate_core::Gateway;

use super::{Request, server};

/// Whatever is asked, the command line can read the answer.
pub(crate) async fn request(line: &[u8], gateway: &Gateway) -> bool {
    // It would spend the fuzzer's time on demodulating.
    if matches!(serde_json::from_slice(line), Ok(Request::SelfTest { .. })) {
        return true;
    }
    let Ok(pieces) = server::answer(line, gateway).await else {
        return false;
    };
    let answer = Vec::from_iter(pieces.flat_map(Result::unwrap));
    let answer: Result<serde_json::Value, String> = serde_json::from_slice(&answer).unwrap();
    msigate_api::view::status(&gateway.status());
    answer.is_ok()
}
