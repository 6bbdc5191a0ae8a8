//! One table of a configuration file, as text.

use config::FileFormat;
use msigate_net::port::Port;

/// One table with its comments, and with the tables inside it.
#[derive(Clone)]
pub(super) struct Table {
    /// Its key at the top of the file.
    pub(super) name: String,
    pub(super) text: String,
}

impl Table {
    pub(super) fn get(&self, key: &str) -> Option<String> {
        let source = config::File::from_str(&self.text, FileFormat::Toml);
        let tree = config::Config::builder().add_source(source).build().ok()?;
        let paths = [
            format!("{}.{key}", self.name),
            format!("{}[0].{key}", self.name),
        ];
        paths.iter().find_map(|path| tree.get_string(path).ok())
    }

    pub(super) fn port(&self) -> Option<Port> {
        self.get("port")?.parse().ok()
    }

    /// What it says is connected to its port, in the words of the question.
    pub(super) fn role(&self) -> &str {
        match self.name.as_str() {
            "nmea"
                if self.get("alerts").as_deref() == Some("none")
                    && self.get("messages[0]").is_none() =>
            {
                "gps"
            }
            "nmea" => "bridge",
            name => name,
        }
    }

    /// Its first heading, and what tells it from others.
    pub(super) fn title(&self) -> String {
        let heading = self
            .text
            .lines()
            .map(str::trim)
            .find(|line| line.starts_with('['));
        let heading = heading
            .and_then(|line| line.split('#').next())
            .unwrap_or_default();
        let detail = ["port", "listen", "line", "name", "id"]
            .iter()
            .find_map(|key| self.get(key));
        let listens = if self.role() == "gps" {
            " (position only)"
        } else {
            ""
        };
        format!("{} {}{listens}", heading.trim(), detail.unwrap_or_default())
            .trim()
            .to_owned()
    }
}
