//! Cuts a text into words, numbers and marks.

use std::ops::Range;

/// What a token is made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    /// One character of punctuation.
    Mark,
    /// A whole run of letters and digits, of which one or more is in doubt. It matches nothing.
    Doubt,
    /// What lies beyond either end of the text.
    End,
}

/// What separates a token from the one before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Gap {
    None,
    Space,
    Line,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token<'a> {
    pub(crate) text: &'a str,
    pub(crate) kind: Kind,
    gap: Gap,
    /// Where it starts and ends in the normalised text, which may have it in another language.
    source: [u32; 2],
    /// The chance that a character of it is wrong, although none is marked.
    pub(crate) error_odds: f32,
}

const END: Token<'static> = Token {
    text: "",
    kind: Kind::End,
    gap: Gap::Line,
    source: [0, 0],
    error_odds: 0.0,
};

impl Token<'_> {
    /// The tokens of `words`, which stand for `phrase`. The first has its place in the text.
    pub(crate) fn standing_for<'a>(
        phrase: &[Token<'_>],
        words: &'a str,
    ) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let (first, end) = (phrase[0].source[0], phrase[phrase.len() - 1].source[1]);
        let (gap, error_odds) = (
            phrase[0].gap,
            phrase.iter().map(|token| token.error_odds).sum(),
        );
        words
            .split(' ')
            .enumerate()
            .map(move |(index, text)| match index {
                0 => Token {
                    text,
                    kind: Kind::Word,
                    gap,
                    source: [first, end],
                    error_odds,
                },
                _ => Token {
                    text,
                    kind: Kind::Word,
                    gap: Gap::Space,
                    source: [end, end],
                    error_odds: 0.0,
                },
            })
    }

    /// Its bytes in the normalised text.
    pub(crate) fn source(&self) -> Range<usize> {
        self.source[0] as usize..self.source[1] as usize
    }

    pub(crate) fn is(&self, text: &str) -> bool {
        // Most comparisons fail, and the first letter shows that without a call.
        self.text.as_bytes().first() == text.as_bytes().first() && self.text == text
    }

    pub(crate) fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub(crate) fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    pub(crate) fn is_number(&self) -> bool {
        self.kind == Kind::Number
    }

    pub(crate) fn is_mark(&self) -> bool {
        self.kind == Kind::Mark
    }

    pub(crate) fn in_doubt(&self) -> bool {
        self.kind == Kind::Doubt
    }

    pub(crate) fn is_end(&self) -> bool {
        self.kind == Kind::End
    }

    pub(crate) fn is_letter(&self) -> bool {
        self.is_word() && self.text.chars().nth(1).is_none()
    }

    /// No space stands before it.
    pub(crate) fn glued(&self) -> bool {
        self.gap == Gap::None
    }

    pub(crate) fn starts_line(&self) -> bool {
        self.gap == Gap::Line
    }

    /// Its value, if it is a number of `fewest` to `most` digits.
    pub(crate) fn digits(&self, fewest: usize, most: usize) -> Option<u32> {
        (self.is_number() && (fewest..=most).contains(&self.text.len()))
            .then(|| self.text.parse().ok())?
    }

    /// It resembles `word`, or is `word` with up to two letters in doubt.
    pub(crate) fn may_be(&self, word: &str) -> bool {
        let unlike = || {
            self.text
                .bytes()
                .zip(word.bytes())
                .filter(|(own, wanted)| own != wanted)
        };
        self.resembles(word)
            || self.text.len() == word.len()
                && unlike().count() <= 2
                && unlike().all(|(own, _)| matches!(own, b'*' | b'_'))
    }

    /// It is `word` with at most one letter dropped, added, changed or swapped with the next.
    #[inline]
    pub(crate) fn resembles(&self, word: &str) -> bool {
        let (a, b) = (self.text.as_bytes(), word.as_bytes());
        // One slip leaves one of the first two letters among the other word's first two.
        let starts_apart =
            matches!((a, b), ([p, q, ..], [r, s, ..]) if p != r && p != s && q != r && q != s);
        if !self.is_word() || a.len().abs_diff(b.len()) > 1 || starts_apart {
            return false;
        }
        let same = a.iter().zip(b).take_while(|(x, y)| x == y).count();
        match (&a[same..], &b[same..]) {
            ([], _) | (_, []) => true,
            ([p, q, a @ ..], [r, s, b @ ..]) if (p, q) == (s, r) && a == b => true,
            (a, b) => a[1..] == b[1..] || a[1..] == *b || *a == b[1..],
        }
    }
}

/// The text in upper case, with typographic marks replaced by the teleprinter's.
pub(crate) fn normalise(text: &str) -> String {
    if text.is_ascii() {
        let upper = text.to_ascii_uppercase();
        return if text.contains('`') {
            upper.replace('`', "'")
        } else {
            upper
        };
    }
    text.chars().flat_map(normalised).collect()
}

pub(crate) fn normalised(c: char) -> impl Iterator<Item = char> {
    std::iter::once(c)
        .filter(|c| !matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}'))
        .map(|c| match c {
            '\u{2010}'..='\u{2015}' | '−' => '-',
            '‘' | '’' | '′' | '´' | '`' => '\'',
            '“' | '”' | '″' => '"',
            'º' | '˚' => '°',
            '、' | '，' => ',',
            char::REPLACEMENT_CHARACTER => '*',
            other => other,
        })
        .flat_map(char::to_uppercase)
}

fn kind_of(c: char) -> Kind {
    match c {
        '0'..='9' => Kind::Number,
        '*' | '_' => Kind::Doubt,
        _ if c.is_alphabetic() => Kind::Word,
        _ => Kind::Mark,
    }
}

/// The tokens of a text that has been through [`normalise`].
pub(crate) fn tokenise(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::with_capacity(text.len() / 3);
    let mut gap = Gap::Line;
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        let mut offset = text.len() - rest.len();
        let mut push = |text, kind| {
            let gap = std::mem::replace(&mut gap, Gap::None);
            let source = [offset, offset + str::len(text)]
                .map(|offset| u32::try_from(offset).unwrap_or(u32::MAX));
            offset += str::len(text);
            tokens.push(Token {
                text,
                kind,
                gap,
                source,
                error_odds: 0.0,
            });
        };
        if kind_of(first) != Kind::Mark {
            length = rest
                .find(|c| kind_of(c) == Kind::Mark)
                .unwrap_or(rest.len());
            let mut run = &rest[..length];
            if run.bytes().any(|byte| matches!(byte, b'*' | b'_')) {
                push(std::mem::take(&mut run), Kind::Doubt);
            }
            while let Some(kind) = run.chars().next().map(kind_of) {
                let (same, other) =
                    run.split_at(run.find(|c| kind_of(c) != kind).unwrap_or(run.len()));
                push(same, kind);
                run = other;
            }
        } else if matches!(first, '\n' | '\r') {
            gap = Gap::Line;
        } else if !first.is_whitespace() && !first.is_control() {
            push(&rest[..length], Kind::Mark);
        } else if gap == Gap::None {
            gap = Gap::Space;
        }
        rest = &rest[length..];
    }
    tokens
}

/// A place among the tokens. A parser works on a copy, and hands it back only if it matched.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cursor<'a> {
    tokens: &'a [Token<'a>],
    pub(crate) index: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(tokens: &'a [Token<'a>]) -> Self {
        Self { tokens, index: 0 }
    }

    pub(crate) fn at(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// The cursor `count` tokens on.
    pub(crate) fn on(self, count: usize) -> Self {
        self.at(self.index + count)
    }

    /// A cursor at each token from here to the end.
    pub(crate) fn onwards(self) -> impl Iterator<Item = Self> {
        (self.index..self.tokens.len()).map(move |index| self.at(index))
    }

    pub(crate) fn token(self) -> &'a Token<'a> {
        self.ahead(0)
    }

    pub(crate) fn ahead(self, count: usize) -> &'a Token<'a> {
        self.tokens.get(self.index + count).unwrap_or(&END)
    }

    pub(crate) fn behind(self, count: usize) -> &'a Token<'a> {
        self.index
            .checked_sub(count)
            .map_or(&END, |index| self.at(index).token())
    }

    /// The tokens from here up to `end`.
    pub(crate) fn until(self, end: usize) -> &'a [Token<'a>] {
        let end = end.min(self.tokens.len());
        self.tokens.get(self.index..end).unwrap_or_default()
    }

    /// The next `count` tokens, or as many as there are.
    pub(crate) fn following(self, count: usize) -> &'a [Token<'a>] {
        self.until(self.index.saturating_add(count))
    }

    /// The last `count` tokens before here, or as many as there are.
    pub(crate) fn preceding(self, count: usize) -> &'a [Token<'a>] {
        self.at(self.index.saturating_sub(count)).until(self.index)
    }

    /// Steps over the token if it is one of `texts`.
    pub(crate) fn eat(&mut self, texts: &[&str]) -> bool {
        let matched = self.token().is_any(texts);
        self.index += usize::from(matched);
        matched
    }

    /// Steps over a few tokens that are each one of `texts`.
    pub(crate) fn skip(&mut self, texts: &[&str]) {
        // Bounded, so that a text of nothing but filler is still read in linear time.
        const LONGEST_FILLER: usize = 6;
        for _ in 0..LONGEST_FILLER {
            if !self.eat(texts) {
                break;
            }
        }
    }

    /// Steps over a number of `fewest` to `most` digits.
    pub(crate) fn number(&mut self, fewest: usize, most: usize) -> Option<u32> {
        let value = self.token().digits(fewest, most)?;
        self.index += 1;
        Some(value)
    }

    /// Steps over a short remark in brackets, and returns what is inside.
    pub(crate) fn brackets(&mut self) -> Option<&'a [Token<'a>]> {
        const LONGEST_REMARK: usize = 24;
        if !self.token().is("(") {
            return None;
        }
        let inside = self.on(1).following(LONGEST_REMARK);
        let length = inside.iter().position(|token| token.is(")"))?;
        self.index += length + 2;
        Some(&inside[..length])
    }

    /// The tokens from here are the words of `phrase`.
    pub(crate) fn reads(self, phrase: &[&str]) -> bool {
        (phrase.iter().enumerate()).all(|(count, word)| self.ahead(count).is(word))
    }

    /// A paragraph's number, such as `2.` or `2)`, stands here.
    pub(crate) fn at_paragraph(self) -> bool {
        let (mark, next) = (self.ahead(1), self.ahead(2));
        self.token().digits(1, 2).is_some()
            && (self.token().starts_line() || self.behind(1).is(".") && !self.token().glued())
            && (mark.is_any(&[".", ")"]) || mark.is("-") && self.token().text.len() == 1)
            && !(next.is_number() && (next.glued() || mark.is("-")))
    }
}
