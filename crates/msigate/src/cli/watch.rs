//! `msigate watch`

mod by_name;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, ensure};
use jiff::Timestamp;
use msigate_api::mqtt::ROOT;
use msigate_net::mqtt::{self, Backoff, Connection, Failure, Heard};
use msigate_shore::{Dated, Fleet, News};
use serde_json::json;
use tokio::time::{Instant, sleep, sleep_until};

use self::by_name::{ByName, STATE};
use super::{ConfigFile, print, print_json};

const MESSAGES: [&str; 2] = ["event/#", "current/+"];
/// Ships that hear one broadcast report it within about this time, and are then shown together.
const GATHERING: Duration = Duration::from_secs(1);
/// The broker has sent all that it retains when none has come for this long.
const QUIET: Duration = Duration::from_secs(2);

/// Follow a fleet on its broker: each warning once with the ships that heard it, gateways offline or in alarm, and missing events
#[derive(clap::Args)]
pub(super) struct FollowFleet {
    /// The broker, as mqtt://HOST[:PORT], mqtts://HOST[:PORT] or wss://HOST[:PORT][/PATH]. Without it, [mqtt] of the configuration is used
    #[arg(conflicts_with = "path")]
    url: Option<String>,
    /// The user to log in as
    #[arg(long, requires = "url")]
    username: Option<String>,
    /// A file with the password, which may also be in MSIGATE_MQTT_PASSWORD
    #[arg(long, value_name = "FILE", requires = "url")]
    password_file: Option<PathBuf>,
    /// The broker's CA, in place of the system's
    #[arg(long, value_name = "FILE", requires = "url")]
    ca_file: Option<PathBuf>,
    /// A client certificate
    #[arg(long, value_name = "FILE", requires = "url")]
    cert_file: Option<PathBuf>,
    /// Its key, if that is not in the same file
    #[arg(long, value_name = "FILE", requires = "cert_file")]
    key_file: Option<PathBuf>,
    /// The protocol to name in the TLS handshake, for a broker that needs it on port 443
    #[arg(long, value_name = "NAME", requires = "url")]
    alpn: Option<String>,
    /// A gateway to ask for by name, and to miss if it is not there. Give it several times, or with commas
    #[arg(long = "gateway", value_name = "ID", value_delimiter = ',', value_parser = gateway_id)]
    gateways: Vec<String>,
    /// The one version of MQTT to speak. Without it: 5, or 3.1.1 with a broker that has no other
    #[arg(long, value_parser = ["3.1.1", "5"], requires = "url")]
    protocol: Option<String>,
    /// Have the broker keep events under this client id while the command is not running
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    session: Option<String>,
    /// Print the present state of the fleet, and end
    #[arg(long, conflicts_with = "session")]
    once: bool,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    config: ConfigFile,
}

impl FollowFleet {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let broker = self.broker()?;
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?;
        runtime.block_on(self.keep_following(&broker))
    }

    fn broker(&self) -> anyhow::Result<mqtt::Config> {
        let Some(url) = &self.url else {
            let config = self.config.load().context("no URL is given")?;
            return config
                .mqtt
                .context("no URL is given, and the configuration has no [mqtt]");
        };
        let password = std::env::var("MSIGATE_MQTT_PASSWORD").ok();
        let broker: mqtt::Config = serde_json::from_value(json!({
            "url": url,
            "protocol": self.protocol,
            "username": self.username,
            "password": password.filter(|_| self.password_file.is_none()),
            "password-file": self.password_file,
            "ca-file": self.ca_file,
            "cert-file": self.cert_file,
            "key-file": self.key_file,
        "alpn": self.alpn,
        }))
        .context("the URL is wrong")?;
        broker.validate()?;
        Ok(broker)
    }

    /// A failure ends the command only if it has never been following.
    async fn keep_following(&self, broker: &mqtt::Config) -> anyhow::Result<()> {
        let mut fleet = Fleet::default();
        let mut backoff = Backoff::new(broker.max_retry_s);
        let mut link = Link::Untried;
        loop {
            let since = Instant::now();
            let failure = match self.follow(broker, &mut fleet, &mut link).await {
                Ok(()) => return Ok(()),
                Err(error) => error.downcast::<Failure>()?,
            };
            if link == Link::Untried || self.once {
                return Err(failure).with_context(|| format!("cannot follow {}", broker.url));
            }
            if std::mem::replace(&mut link, Link::Down) == Link::Up {
                backoff.lasted(since.elapsed());
                self.show(fleet.gathered())?;
                self.show([News::Broker {
                    fault: Some(failure.to_string()),
                }])?;
            }
            sleep(backoff.after(&failure)).await;
        }
    }

    async fn follow(
        &self,
        broker: &mqtt::Config,
        fleet: &mut Fleet,
        link: &mut Link,
    ) -> anyhow::Result<()> {
        let mut connection = self.subscribe(broker).await?;
        // Until this moment, more of what the broker retains is expected.
        let mut loading = Some(Instant::now() + QUIET);
        let mut next_look = Instant::now() + GATHERING;
        // The first round is of the wildcards. Any later ones are by name.
        let (mut by_name, mut is_first_round) = (ByName::default(), true);
        let (mut wildcards_retain, mut has_summed_up) = (false, false);
        loop {
            tokio::select! {
                            heard = connection.next() => match heard? {
                                Heard::Published(publication) => {
                                    if publication.retained {
            wildcards_retain |= is_first_round;
                                        loading = loading.map(|_| Instant::now() + QUIET);
                                    }
                                    self.show(fleet.take(&publication.topic, &publication.payload, Instant::now()))?;
                                }
                                _ => {
                                    loading = loading.map(|_| Instant::now() + QUIET);
                                    if std::mem::replace(link, Link::Up) == Link::Down {
                                        self.show([News::Broker { fault: None }])?;
                                    }
                                }
                            },
                            () = sleep_until(next_look) => {
                                next_look = Instant::now() + GATHERING;
                                loading.take_if(|until| connection.is_subscribed() && *until <= Instant::now());
                                if loading.is_some() && is_first_round {
                                    continue;
                                }
                                is_first_round = false;
                                self.show(fleet.gathered())?;
                                self.show(fleet.gaps(Instant::now()))?;
                                if loading.is_none() && !wildcards_retain && connection.may_retain() {
                                    by_name.add(self.gateways.iter().map(String::as_str).chain(fleet.gateways()));
                                    loading = by_name.ask(&mut connection)?.then(|| Instant::now() + QUIET);
                                }
                                if loading.is_none() && !std::mem::replace(&mut has_summed_up, true) {
                                    self.sum_up(fleet, wildcards_retain)?;
                                    if self.once {
                                        return Ok(());
                                    }
                                }
                            }
                        }
        }
    }

    /// Says how the fleet stands, and what is not known of it.
    fn sum_up(&self, fleet: &Fleet, complete: bool) -> anyhow::Result<()> {
        let is_heard = |id: &String| fleet.gateways().any(|heard| heard == id);
        let unheard: Vec<_> = self
            .gateways
            .iter()
            .filter(|id| !is_heard(id))
            .map(|id| id.as_str().into())
            .collect();
        let is_empty = fleet.gateways().next().is_none();
        let is_known = unheard.is_empty() && (complete || !self.gateways.is_empty());
        if !complete || !unheard.is_empty() {
            self.show([News::Unknown {
                nothing_retained: !complete,
                gateways: unheard,
            }])?;
        }
        self.show((!is_empty).then(|| fleet.summary(complete)))?;
        ensure!(
            is_known || !self.once,
            "the state of the fleet is not known"
        );
        Ok(())
    }

    async fn subscribe(&self, broker: &mqtt::Config) -> Result<Connection<()>, Failure> {
        let passing = || format!("msigate-watch-{:08x}", fastrand::u32(..));
        let client_id = self.session.clone().unwrap_or_else(passing);
        let mut call = broker.connect_options(client_id, "office", Timestamp::now())?;
        call.lasting = self.session.is_some();
        let mut connection = Connection::open(call).await?;
        // The gateways' states come first: they are few, and the most pressing.
        for topic in STATE.into_iter().chain(MESSAGES) {
            connection.subscribe(&format!("{ROOT}/+/{topic}"))?;
        }
        Ok(connection)
    }

    fn show(&self, news: impl IntoIterator<Item = News>) -> anyhow::Result<()> {
        news.into_iter()
            .map(Dated::now)
            .try_for_each(|news| match self.json {
                true => print_json(&news),
                false => print(&news.to_string()),
            })
    }
}

fn gateway_id(id: &str) -> Result<String, &'static str> {
    let id = id.trim();
    let valid = msigate_api::is_gateway_id(id).then(|| id.to_owned());
    valid.ok_or("expected a gateway's id: letters, digits, `-`, `_` and `.`")
}

#[derive(PartialEq)]
enum Link {
    Untried,
    Up,
    Down,
}
