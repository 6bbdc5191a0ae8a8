//! Finding out whether the broker takes retained messages.
//!
//! MQTT 5 lets a broker say that it does not. Others hang up, or refuse the login or the first
//! publication, as a bad link or a wrong password also does. So that is believed only when a
//! connection with retained messages has failed both before and after one without them has worked.

use msigate_net::mqtt::Failure;

/// What the next connection is for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Retention {
    /// With retained messages, as usual.
    On,
    /// Without them, only to see whether the broker takes that.
    Trial,
    /// With them, to a broker that has just worked without.
    Retrial,
    /// Without them.
    Off,
    /// Without them, because the configuration says so.
    Never,
    /// The same, but what was retained before the configuration said so is cleared. Stale state would pass for the present one.
    Clearing,
}

impl Retention {
    pub(super) fn is_on(self) -> bool {
        matches!(self, Self::On | Self::Retrial)
    }

    /// Moves on after a try to connect. It has `worked` if the broker took a publication. Returns whether the next is due at once.
    pub(super) fn after(
        &mut self,
        was_open: bool,
        worked: bool,
        failure: Option<&Failure>,
    ) -> bool {
        let is_suspect = matches!(
            failure,
            Some(Failure::Closed | Failure::HungUp(_) | Failure::NotAuthorised(_))
        );
        let at_once;
        (*self, at_once) = match (*self, worked) {
            (Self::Never, _) => (Self::Never, false),
            (Self::Clearing, false) if was_open => (Self::Never, true),
            (Self::Clearing, _) => (Self::Clearing, false),
            (Self::On | Self::Retrial, _) if matches!(failure, Some(Failure::NoRetain)) => {
                (Self::Off, true)
            }
            (Self::On, false) if is_suspect => (Self::Trial, false),
            (Self::Retrial, false) if is_suspect => (Self::Off, true),
            (Self::Trial, true) => (Self::Retrial, true),
            (Self::Off, true) => (Self::Retrial, false),
            _ => (Self::On, false),
        };
        at_once
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_broker_that_comes_back_during_a_trial_is_not_taken_for_one_without_retained_messages() {
        let mut retention = Retention::On;
        retention.after(false, false, Some(&Failure::Closed));
        assert!(!retention.is_on());
        assert!(retention.after(true, true, None) && retention.is_on());
        retention.after(true, true, Some(&Failure::Closed));
        assert_eq!(retention, Retention::On);
    }
}
