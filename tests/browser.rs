//! A page in headless Chromium, worked with a real mouse and keyboard.
//!
//! The DevTools protocol runs over a pair of pipes, so this needs no port and no driver. Any
//! message in the browser's console, and any request beyond the page itself, fails the test.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --remote-debugging-pipe";
/// The browser reads from descriptor 3 and writes to 4. Its sandbox refuses to run as root.
const LAUNCH: &str = r#"[ "$(id -u)" = 0 ] && set -- --no-sandbox "$@"
    browser=$(command -v chromium || command -v chromium-browser || command -v google-chrome)
    exec "$browser" "$@" about:blank 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;
const PATIENCE: Duration = Duration::from_secs(120);

/// The JSON that a page carries.
pub(crate) fn data(html: &str) -> Value {
    let (_, rest) = html.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

pub(crate) struct Browser {
    process: Child,
    commands: ChildStdin,
    messages: Receiver<Value>,
    session: Option<Value>,
    is_loaded: bool,
    folder: TempDir,
}

impl Browser {
    /// Opens `html` in a light window of a laptop's size.
    pub(crate) fn open(html: &str) -> Self {
        let mut browser = Self::launch();
        let path = browser.folder.path().join("page.html");
        std::fs::write(&path, html).unwrap();
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        let window = json!({"width": 1280, "height": 680, "deviceScaleFactor": 1, "mobile": false});
        browser.call("Emulation.setDeviceMetricsOverride", window);
        browser.prefer("light");
        browser.is_loaded = false;
        browser.call("Page.navigate", json!({"url": format!("file://{}", path.display())}));
        while !browser.is_loaded || browser.evaluate("location.protocol") != "file:" {
            browser.is_loaded = false;
            browser.receive();
        }
        browser
    }

    fn launch() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut process = Command::new("sh")
            .args(["-c", LAUNCH, "sh"])
            .args(FLAGS.split_whitespace())
            .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (commands, answers) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let mut texts = BufReader::new(answers).split(0).map_while(Result::ok);
            texts.try_for_each(|text| sender.send(serde_json::from_slice(&text).unwrap()))
        });
        Self { process, commands, messages, session: None, is_loaded: false, folder }
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        // Each call waits for its answer, so one id serves for all.
        let mut command = json!({"id": 1, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        self.commands.write_all(format!("{command}\0").as_bytes()).expect("is Chromium installed?");
        loop {
            let mut message = self.receive();
            if message["id"] == 1 {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
        }
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("is Chromium installed?");
        match message["method"].as_str().unwrap_or_default() {
            "Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded" => {
                panic!("the console says: {message}")
            }
            "Network.requestWillBeSent" => {
                let url = message["params"]["request"]["url"].as_str().unwrap();
                assert!(url.ends_with("/page.html") || url.starts_with("data:"), "loads {url}");
            }
            "Page.loadEventFired" => self.is_loaded = true,
            _ => {}
        }
        message
    }

    pub(crate) fn evaluate(&mut self, expression: &str) -> Value {
        let request = json!({"expression": expression, "returnByValue": true});
        let mut answer = self.call("Runtime.evaluate", request);
        assert!(answer["exceptionDetails"].is_null(), "{expression}: {answer}");
        answer["result"]["value"].take()
    }

    /// The text of each element that `selector` finds.
    pub(crate) fn texts(&mut self, selector: &str) -> Vec<String> {
        let texts = self.evaluate(&format!("{}.map(found => found.textContent)", all(selector)));
        serde_json::from_value(texts).unwrap()
    }

    /// The texts of all that `selector` finds, run together.
    pub(crate) fn text(&mut self, selector: &str) -> String {
        self.texts(selector).concat()
    }

    /// Moves the mouse to the first element that `selector` finds and that holds `text`.
    pub(crate) fn point_at(&mut self, selector: &str, text: &str) -> Value {
        let place = self.evaluate(&format!(
            "{{ const target = {}.find(found => found.textContent.includes({}));
                target.scrollIntoView({{block: 'nearest', inline: 'nearest'}});
                const box = target.getClientRects()[0];
                ({{x: box.x + box.width / 2, y: box.y + box.height / 2}}) }}",
            all(selector),
            json!(text)
        ));
        self.mouse("mouseMoved", &place, "none");
        place
    }

    pub(crate) fn click(&mut self, selector: &str, text: &str) {
        let place = self.point_at(selector, text);
        self.mouse("mousePressed", &place, "left");
        self.mouse("mouseReleased", &place, "left");
    }

    fn mouse(&mut self, kind: &str, place: &Value, button: &str) {
        let (x, y) = (&place["x"], &place["y"]);
        let event = json!({"type": kind, "x": x, "y": y, "button": button, "clickCount": 1});
        self.call("Input.dispatchMouseEvent", event);
    }

    /// Presses keys, given by their names with blanks between. Any other word is typed.
    pub(crate) fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            let code = match key {
                "Backspace" => 8,
                "Tab" => 9,
                "Enter" => 13,
                "Escape" => 27,
                "End" => 35,
                "Home" => 36,
                "ArrowLeft" => 37,
                "ArrowUp" => 38,
                "ArrowRight" => 39,
                "ArrowDown" => 40,
                text => {
                    self.call("Input.insertText", json!({"text": text}));
                    continue;
                }
            };
            let text = if key == "Enter" { "\r" } else { "" };
            for kind in ["keyDown", "keyUp"] {
                let event =
                    json!({"type": kind, "key": key, "windowsVirtualKeyCode": code, "text": text});
                self.call("Input.dispatchKeyEvent", event);
            }
        }
    }

    /// Presses Tab until the focus is on what `selector` finds.
    pub(crate) fn tab_to(&mut self, selector: &str) {
        let has_arrived = format!("document.activeElement.matches({})", json!(selector));
        let mut stops = (0..60).map(|_| {
            self.press("Tab");
            self.evaluate(&has_arrived)
        });
        assert!(stops.any(|has_arrived| has_arrived == true), "Tab never reaches {selector}");
    }

    fn prefer(&mut self, scheme: &str) {
        let features = json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]});
        self.call("Emulation.setEmulatedMedia", features);
    }

    /// Checks what both pages promise: they fit the window, and follow the system's colours until
    /// the reader switches them.
    pub(crate) fn assert_fits_in_light_and_dark(&mut self) {
        let size = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]";
        assert_eq!(self.evaluate(size), json!([1280, 680]));
        let is_light = "getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] > 128";
        assert_eq!(self.evaluate(is_light), true);
        self.prefer("dark");
        assert_eq!(self.evaluate(is_light), false);
        self.click("button.theme", "");
        assert_eq!(self.evaluate(is_light), true);
    }
}

fn all(selector: &str) -> String {
    format!("[...document.querySelectorAll({})]", json!(selector))
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Asked to close, the browser also ends the processes that it has started.
        self.commands.write_all(b"{\"id\": 1, \"method\": \"Browser.close\"}\0").ok();
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
