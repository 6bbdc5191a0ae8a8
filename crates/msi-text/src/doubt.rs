//! Characters that were printed, but that the receiver is not sure of.

use crate::token::{Kind, Token};

/// The chance of a wrong character from which a position, a number or a time is not trusted.
/// Most that pass lie far under it, and four positions in five pass at -10 dB.
const MOST_ERROR_ODDS: f32 = 0.008;

/// The same for a date-time group. An end that is left out costs nothing, since a repeat brings it.
const MOST_TIME_ERROR_ODDS: f32 = 0.001;

/// Whether one of `tokens` may well be wrong.
pub(crate) fn is_doubtful(tokens: &[Token<'_>]) -> bool {
    tokens.iter().map(|token| token.error_odds).sum::<f32>() > MOST_ERROR_ODDS
}

/// The tokens, with each doubtful number, month or header as if it had been marked in doubt.
pub(crate) fn without_doubtful_figures<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut sure = tokens.to_vec();
    for (at, token) in tokens.iter().enumerate() {
        // A sign beside a number may have been another digit, and the letters of GA12 are part of it.
        let is_part = |other: &Token<'_>| other.text.len() <= 2 && !other.is_number();
        let before = token.glued() && at > 0 && is_part(&tokens[at - 1]);
        let after = (tokens.get(at + 1)).is_some_and(|next| next.glued() && is_part(next));
        let whole = &tokens[at - usize::from(before)..=at + usize::from(after)];
        let odds: f32 = whole.iter().map(|token| token.error_odds).sum();
        let most = if token.text.len() == 6 {
            MOST_TIME_ERROR_ODDS
        } else {
            MOST_ERROR_ODDS
        };
        if odds > most && (token.is_number() || crate::date::month(token).is_some()) {
            sure[at].kind = Kind::Doubt;
        }
    }
    sure
}

/// Gives each token the odds of its characters, and of the spaces before it.
/// A number also gets those of the space after it, which may have been its last digit.
///
/// `error_odds` count the characters of `text`, whose [`normalised`](crate::token::normalise) form the tokens are cut from.
pub(crate) fn assign(
    tokens: &mut [Token<'_>],
    normalised: &str,
    text: &str,
    error_odds: &[(usize, f32)],
) {
    let mut offset = 0;
    let starts: Vec<usize> = (text.chars())
        .map(|c| {
            let start = offset;
            offset += crate::token::normalised(c)
                .map(char::len_utf8)
                .sum::<usize>();
            start
        })
        .collect();
    let end = |token: &Token<'_>| {
        token.text.as_ptr().addr() - normalised.as_ptr().addr() + token.text.len()
    };
    for &(index, odds) in error_odds {
        let start = starts.get(index).copied().unwrap_or(offset);
        let holder = tokens.partition_point(|token| end(token) <= start);
        let is_after_number = holder.checked_sub(1).is_some_and(|before| {
            tokens[before].is_number()
                && end(&tokens[before]) == start
                && tokens.get(holder).is_none_or(|next| !next.glued())
        });
        let holder = (holder - usize::from(is_after_number)).min(tokens.len().saturating_sub(1));
        if let Some(token) = tokens.get_mut(holder) {
            // Odds that are not a number are no assurance.
            token.error_odds += if odds >= 0.0 { odds } else { 1.0 };
        }
    }
}
