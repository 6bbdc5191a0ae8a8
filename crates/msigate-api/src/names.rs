//! The names that may stand in a topic, a sentence or a URL.

/// Whether `id` can name a gateway in a topic.
pub fn is_gateway_id(id: &str) -> bool {
    is_plain_name(id, 64)
}

/// Whether `name` needs no escape in a topic, a sentence or a URL.
pub fn is_plain_name(name: &str, longest: usize) -> bool {
    let plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    (1..=longest).contains(&name.len()) && name.chars().all(plain)
}
