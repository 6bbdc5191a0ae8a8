//! A satellite link: a relay between two loopback ports that can fail without closing.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, Weak};

use super::free_port;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weather {
    Fair,
    /// What the ship sends arrives, and the answers do not.
    OneWay,
    /// Nothing passes, and neither end is told.
    Dead,
    /// Each connection is cut when the ship has sent up to this many bytes.
    CutWithin(usize),
}

pub(crate) struct Link {
    pub(crate) port: u16,
    weather: Arc<Mutex<Weather>>,
}

impl Link {
    pub(crate) fn to(shore_port: u16) -> Self {
        let link = Self {
            port: free_port(),
            weather: Arc::new(Mutex::new(Weather::Fair)),
        };
        let listener = TcpListener::bind(("127.0.0.1", link.port)).unwrap();
        let weather = Arc::downgrade(&link.weather);
        std::thread::spawn(move || {
            for ship in listener.incoming().flatten() {
                let Ok(shore) = TcpStream::connect(("127.0.0.1", shore_port)) else {
                    continue;
                };
                for (from, to, outward) in [(&ship, &shore, true), (&shore, &ship, false)] {
                    let (from, to, weather) = (
                        from.try_clone().unwrap(),
                        to.try_clone().unwrap(),
                        weather.clone(),
                    );
                    std::thread::spawn(move || carry(from, to, outward, &weather));
                }
            }
        });
        link
    }

    pub(crate) fn set(&self, weather: Weather) {
        *self.weather.lock().unwrap() = weather;
    }
}

fn carry(mut from: TcpStream, mut to: TcpStream, outward: bool, weather: &Weak<Mutex<Weather>>) {
    let now = || {
        weather
            .upgrade()
            .map_or(Weather::Dead, |weather| *weather.lock().unwrap())
    };
    let (mut buffer, mut carried, mut broken) = ([0; 500], 0, false);
    let luck = fastrand::f64();
    while let Ok(count @ 1..) = from.read(&mut buffer) {
        carried += count;
        match now() {
            Weather::Dead => broken = true,
            Weather::OneWay => broken |= !outward,
            Weather::CutWithin(most) if outward && carried as f64 > most as f64 * luck => break,
            _ => {}
        }
        // TCP cannot go on after bytes are lost for good.
        if !broken && to.write_all(&buffer[..count]).is_err() {
            break;
        }
    }
    if !broken && now() != Weather::Dead {
        _ = to.shutdown(Shutdown::Both);
    }
}
