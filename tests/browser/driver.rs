//! Headless Chromium, or Firefox with `TREEGRAFT_BROWSER=firefox`, driven over WebDriver.

use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::server::Server;

/// The key under which WebDriver names an element.
const ELEMENT: &str = "element-6066-11e4-a52e-4f735466cecf";

/// One browser window.
pub struct Browser {
    driver: Server,
    session: String,
}

fn is_firefox() -> bool {
    std::env::var("TREEGRAFT_BROWSER").is_ok_and(|name| name == "firefox")
}

/// A driver, and what to ask it for.
fn chromium() -> (Server, Value) {
    let mut command = Command::new("chromedriver");
    command.arg("--port=0");
    let flags = [
        "--headless",
        "--window-size=1280,1000",
        // CI runs as root in a container, where Chromium does not start otherwise.
        "--no-sandbox",
        "--disable-dev-shm-usage",
        // It can reach nothing but the server under test.
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];
    let wishes =
        json!({"goog:chromeOptions": {"args": flags}, "goog:loggingPrefs": {"browser": "ALL"}});
    (Server::start(command, "successfully on port "), wishes)
}

fn firefox() -> (Server, Value) {
    let mut command = Command::new("geckodriver");
    command.arg("--port=0");
    let options = json!({
        "args": ["--headless", "--width=1280", "--height=1000"],
        // It too can reach nothing but the server under test.
        "prefs": {"network.proxy.type": 0, "network.dns.disabled": true},
    });
    (Server::start(command, "Listening on 127.0.0.1:"), json!({"moz:firefoxOptions": options}))
}

impl Browser {
    pub fn start() -> Self {
        let (driver, wishes) = if is_firefox() { firefox() } else { chromium() };
        let mut browser = Self { driver, session: "/session".into() };
        let started = browser.send("", json!({"capabilities": {"alwaysMatch": wishes}}));
        browser.session = format!("/session/{}", started["sessionId"].as_str().unwrap());
        browser
    }

    fn attempt(&self, path: &str, body: Value) -> Result<Value, String> {
        let answer =
            self.driver.request("POST", &format!("{}{path}", self.session), &body.to_string());
        let mut reply: Value = serde_json::from_str(&answer.body).unwrap();
        if answer.status == 200 { Ok(reply["value"].take()) } else { Err(answer.body) }
    }

    #[track_caller]
    fn send(&self, path: &str, body: Value) -> Value {
        self.attempt(path, body).unwrap()
    }

    pub fn open(&self, url: &str) {
        self.send("/url", json!({"url": url}));
    }

    /// The first element that matches an XPath, once there is one.
    #[track_caller]
    pub fn find(&self, xpath: &str) -> Value {
        let deadline = Instant::now() + Duration::from_secs(60);
        loop {
            match self.attempt("/element", json!({"using": "xpath", "value": xpath})) {
                Ok(element) => return element,
                Err(fault) => assert!(Instant::now() < deadline, "{xpath}: {fault}"),
            }
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    #[track_caller]
    fn element_path(&self, xpath: &str, action: &str) -> String {
        format!("/element/{}/{action}", self.find(xpath)[ELEMENT].as_str().unwrap())
    }

    #[track_caller]
    pub fn click(&self, xpath: &str) {
        self.send(&self.element_path(xpath, "click"), json!({}));
    }

    /// Replaces the text of a field.
    #[track_caller]
    pub fn fill(&self, name: &str, text: &str) {
        let field = format!("//form//*[@name='{name}']");
        self.send(&self.element_path(&field, "clear"), json!({}));
        self.send(&self.element_path(&field, "value"), json!({"text": text}));
    }

    fn act(&self, device: &str, steps: Vec<Value>) {
        self.send(
            "/actions",
            json!({"actions": [{"type": device, "id": device, "actions": steps}]}),
        );
    }

    #[track_caller]
    fn move_to(&self, xpath: &str) -> Value {
        json!({"type": "pointerMove", "origin": self.find(xpath), "x": 0, "y": 0})
    }

    /// Moves the mouse to the middle of an element.
    #[track_caller]
    pub fn point_at(&self, xpath: &str) {
        self.act("pointer", vec![self.move_to(xpath)]);
    }

    /// Clicks where an element is, on whatever lies there.
    #[track_caller]
    pub fn click_at(&self, xpath: &str) {
        self.drag(xpath, xpath);
    }

    #[track_caller]
    pub fn drag(&self, from: &str, to: &str) {
        let [down, up] = ["pointerDown", "pointerUp"].map(|it| json!({"type": it, "button": 0}));
        self.act("pointer", vec![self.move_to(from), down, self.move_to(to), up]);
    }

    /// Presses one key after another. `←`, `→`, `↓`, `⏎`, `⇥` and `⎋` stand for the keys so
    /// marked, and `…` for a pause of 300 ms.
    pub fn press(&self, keys: &str) {
        let code = |key| match key {
            '←' => '\u{e012}',
            '→' => '\u{e014}',
            '↓' => '\u{e015}',
            '⏎' => '\u{e007}',
            '⇥' => '\u{e004}',
            '⎋' => '\u{e00c}',
            other => other,
        };
        let stroke = |key| match key {
            '…' => vec![json!({"type": "pause", "duration": 300})],
            _ => ["keyDown", "keyUp"].map(|kind| json!({"type": kind, "value": key})).into(),
        };
        self.act("key", keys.chars().map(code).flat_map(stroke).collect());
    }

    /// Opens `url` in a second tab, does `work` there, and comes back.
    pub fn in_another_tab(&self, url: &str, work: impl FnOnce()) {
        let own = self.driver.request("GET", &format!("{}/window", self.session), "").body;
        let own: Value = serde_json::from_str(&own).unwrap();
        let other = self.send("/window/new", json!({"type": "tab"}));
        self.send("/window", json!({"handle": other["handle"]}));
        self.open(url);
        work();
        self.send("/window", json!({"handle": own["value"]}));
    }

    /// The value of a JavaScript expression.
    #[track_caller]
    pub fn evaluate(&self, expression: &str) -> Value {
        self.send("/execute/sync", json!({"script": format!("return {expression}"), "args": []}))
    }

    /// What the console has said since the last call: failed loads and breaches of the policy.
    /// Only Chromium's driver tells.
    pub fn complaints(&self) -> Value {
        if is_firefox() { json!([]) } else { self.send("/se/log", json!({"type": "browser"})) }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.driver.request("DELETE", &self.session, "");
    }
}
