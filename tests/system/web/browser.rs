//! Headless Chromium, driven over WebDriver.

use std::net::SocketAddr;
use std::process::{Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::http::exchange;
use crate::rig::{Process, wait_for};

pub(super) const TAB: &str = "\u{e004}";
pub(super) const ENTER: &str = "\u{e007}";
pub(super) const ESCAPE: &str = "\u{e00c}";
pub(super) const DOWN: &str = "\u{e015}";

/// One browser at a time, as each is several hundred megabytes and a dozen processes.
static TURN: Mutex<()> = Mutex::new(());

pub(super) struct Browser {
    driver: SocketAddr,
    session: String,
    _running: (Process, TempDir, MutexGuard<'static, ()>),
}

impl Browser {
    /// A desktop browser that shows the page at `address`, and has heard from the daemon.
    pub(super) fn showing(address: SocketAddr) -> Self {
        let browser = Self::new();
        browser.visit(address);
        browser.wait_for_text("#gateway", "mv-test");
        browser
    }

    pub(super) fn new() -> Self {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let (driver, profile) = (super::loopback(), TempDir::new().unwrap());
        let mut command = Command::new("chromedriver");
        command
            .arg(format!("--port={}", driver.port()))
            .stdout(Stdio::null());
        let process = Process::spawn(&mut command);
        wait_for("chromedriver", || {
            exchange(driver, "GET /status", &[], "").ok()
        });

        let folder = format!("--user-data-dir={}", profile.path().display());
        let mut flags = vec![
            "--headless",
            "--window-size=1400,900",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            // No name resolves, which shows too that the page needs no internet.
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            &folder,
        ];
        // Chromium will not start as root with its sandbox.
        flags.extend(
            rustix::process::geteuid()
                .is_root()
                .then_some("--no-sandbox"),
        );
        let wanted = json!({ "acceptInsecureCerts": true, "goog:chromeOptions": { "args": flags }, "goog:loggingPrefs": { "browser": "SEVERE" } });
        let request = json!({ "capabilities": { "alwaysMatch": wanted } }).to_string();
        let reply = exchange(driver, "POST /session", &[], &request)
            .unwrap()
            .json();
        let session = reply["value"]["sessionId"]
            .as_str()
            .unwrap_or_else(|| panic!("{reply}"))
            .to_owned();
        Self {
            driver,
            session,
            _running: (process, profile, turn),
        }
    }

    fn try_post(&self, path: &str, body: Value) -> Result<Value, Value> {
        let line = format!("POST /session/{}/{path}", self.session);
        let reply = exchange(self.driver, &line, &[], &body.to_string()).unwrap();
        let value = reply.json()["value"].take();
        if reply.status == 200 {
            Ok(value)
        } else {
            Err(value["message"].clone())
        }
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        self.try_post(path, body).unwrap()
    }

    pub(super) fn visit(&self, address: SocketAddr) {
        self.open(&format!("http://{address}/"));
    }

    pub(super) fn open(&self, url: &str) {
        self.post("url", json!({ "url": url }));
    }

    pub(super) fn become_a_phone(&self) {
        let screen = json!({ "width": 360, "height": 740, "deviceScaleFactor": 2, "mobile": true });
        self.post(
            "goog/cdp/execute",
            json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": screen }),
        );
    }

    /// The value of a JavaScript expression, in which `$` finds an element.
    #[track_caller]
    pub(super) fn value(&self, expression: &str) -> Value {
        let script = format!(
            "const $ = (selector) => document.querySelector(selector); return {expression}"
        );
        self.post("execute/sync", json!({ "script": script, "args": [] }))
    }

    #[track_caller]
    pub(super) fn wait_until(&self, expression: &str) {
        wait_for(expression, || {
            (self.value(&format!("Boolean({expression})")) == true).then_some(())
        });
    }

    /// Waits until the first element that `selector` finds is on show with `text` in it.
    #[track_caller]
    pub(super) fn wait_for_text(&self, selector: &str, text: &str) {
        let (selector, text) = (json!(selector), json!(text));
        self.wait_until(&format!(
            "$({selector})?.checkVisibility() && $({selector}).textContent.includes({text})"
        ));
    }

    fn element(&self, selector: &str) -> Option<Value> {
        self.try_post(
            "element",
            json!({ "using": "css selector", "value": selector }),
        )
        .ok()
    }

    /// Clicks with the mouse, once the element is there and nothing covers it.
    #[track_caller]
    pub(super) fn click(&self, selector: &str) {
        wait_for(&format!("{selector} to be clicked"), || {
            let element = self.element(selector)?;
            let id = element.as_object()?.values().next()?.as_str()?;
            self.try_post(&format!("element/{id}/click"), json!({}))
                .ok()
        });
    }

    /// Presses a key for each character, wherever the focus is.
    pub(super) fn press(&self, keys: &str) {
        let strokes = keys
            .chars()
            .flat_map(|key| ["keyDown", "keyUp"].map(|kind| json!({ "type": kind, "value": key })));
        let keyboard =
            json!({ "type": "key", "id": "keyboard", "actions": strokes.collect::<Vec<_>>() });
        self.post("actions", json!({ "actions": [keyboard] }));
    }

    /// No script has failed, no file was missing, and nothing broke the content security policy.
    #[track_caller]
    pub(super) fn assert_no_errors(&self) {
        assert_eq!(self.post("se/log", json!({ "type": "browser" })), json!([]));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = exchange(
            self.driver,
            &format!("DELETE /session/{}", self.session),
            &[],
            "",
        );
    }
}
