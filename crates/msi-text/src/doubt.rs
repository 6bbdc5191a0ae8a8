//! Characters that were printed, but that the receiver is not sure of.

use crate::token::{Kind, Token};

/// The chance of a wrong character from which a position, a number or a time is not trusted.
const MOST_ERROR_ODDS: f32 = 0.005;

/// Whether one of `tokens` may well be wrong.
pub(crate) fn is_doubtful(tokens: &[Token<'_>]) -> bool {
    tokens.iter().map(|token| token.error_odds).sum::<f32>() > MOST_ERROR_ODDS
}

/// The tokens, with each doubtful number or month as if it had been marked in doubt.
pub(crate) fn without_doubtful_figures<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut tokens = tokens.to_vec();
    for token in &mut tokens {
        if is_doubtful(&[*token]) && (token.is_number() || crate::date::month(token).is_some()) {
            token.kind = Kind::Doubt;
        }
    }
    tokens
}

/// Gives each token the odds of its characters, and of the spaces before it.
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
        if let Some(token) = tokens.get_mut(holder.min(tokens.len().saturating_sub(1))) {
            // Odds that are not a number are no assurance.
            token.error_odds += if odds >= 0.0 { odds } else { 1.0 };
        }
    }
}
