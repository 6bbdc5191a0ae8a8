//! The waypoints of a GPX or RTZ file.

use roxmltree::{Document, Node, ParsingOptions};

use super::{Route, RouteError};
use crate::Position;

/// Real files nest under ten elements deep. The XML parser recurses, so depth costs stack.
const MAX_DEPTH: usize = 64;

/// Bytes. The XML parser compares each attribute of a tag with every other.
const MAX_TAG_BYTES: usize = 8192;

/// Elements and texts, which take about 70 bytes each. A point of a track has about eight.
const MAX_NODES: u32 = 500_000;

/// Characters of a name that are kept.
const MAX_NAME_CHARS: usize = 80;

pub(super) struct Contents {
    pub(super) name: Option<String>,
    /// No leg joins one passage to the next.
    pub(super) passages: Vec<Vec<Waypoint>>,
}

pub(super) struct Waypoint {
    pub(super) position: Position,
    /// The leg that ends here is a great circle, not a rhumb line.
    pub(super) by_great_circle: bool,
}

pub(super) fn read(text: &str) -> Result<Contents, RouteError> {
    if text.len() > Route::MAX_BYTES {
        return Err(RouteError::TooLarge);
    }
    if text.starts_with("PK\u{3}\u{4}") {
        return Err(RouteError::Archive);
    }
    // Editors leave a byte-order mark or a title above the XML, and some plotters pad it with NUL.
    let start = text.find('<').ok_or_else(|| xml_error("it holds no XML"))?;
    let lines_above = text[..start].matches('\n').count() as u32;
    let xml = text[start..].trim_end_matches(['\0', '\u{1a}']);
    check_tags(xml)?;
    let options = ParsingOptions {
        nodes_limit: MAX_NODES,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(xml, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => {
            xml_error(format!("it has over {MAX_NODES} elements and texts"))
        }
        error => xml_error(error),
    })?;
    let root = document.root_element();
    let contents = if is(root, "gpx") {
        gpx(root)
    } else if is(root, "route") {
        rtz(root)
    } else {
        return Err(RouteError::Format(shortened(root.tag_name().name())));
    };
    let contents = contents.map_err(|node| RouteError::Waypoint {
        line: lines_above + document.text_pos_at(node.range().start).row,
    })?;
    match contents.passages.iter().map(Vec::len).sum() {
        0 => Err(RouteError::Empty),
        1..=Route::MAX_WAYPOINTS => Ok(contents),
        _ => Err(RouteError::TooManyWaypoints),
    }
}

fn xml_error(cause: impl ToString) -> RouteError {
    RouteError::Xml(cause.to_string())
}

/// Refuses what would cost the XML parser too much stack or time.
fn check_tags(mut xml: &str) -> Result<(), RouteError> {
    let mut depth = 0_usize;
    while let Some((_, tag)) = xml.split_once('<') {
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .into_iter()
            .find_map(|(open, close)| Some((tag.strip_prefix(open)?, close)));
        if let Some((inside, close)) = skipped {
            xml = inside.split_once(close).map_or("", |(_, rest)| rest);
            continue;
        }
        let mut quote = None;
        let end = tag.find(|c| {
            match quote {
                None if c == '"' || c == '\'' => quote = Some(c),
                Some(open) if c == open => quote = None,
                _ => {}
            }
            c == '>' && quote.is_none()
        });
        let (tag, rest) = tag.split_at(end.unwrap_or(tag.len()));
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Err(xml_error(format!("elements nest over {MAX_DEPTH} deep")));
        }
        if tag.len() > MAX_TAG_BYTES {
            return Err(xml_error(format!("a tag is over {MAX_TAG_BYTES} bytes")));
        }
        xml = rest;
    }
    Ok(())
}

/// An error is the element that has no position.
fn gpx<'a, 'x>(root: Node<'a, 'x>) -> Result<Contents, Node<'a, 'x>> {
    let routes = children(root, "rte").map(|route| children(route, "rtept").collect());
    let tracks = children(root, "trk")
        .flat_map(|track| children(track, "trkseg"))
        .map(|segment| children(segment, "trkpt").collect());
    let marks = vec![children(root, "wpt").collect()];
    let chosen: Vec<Vec<Node>> = [routes.collect(), tracks.collect(), marks]
        .into_iter()
        .find(|passages: &Vec<Vec<_>>| passages.iter().any(|points| !points.is_empty()))
        .unwrap_or_default();
    let waypoint = |&node| {
        Ok(Waypoint {
            position: position(node).ok_or(node)?,
            by_great_circle: false,
        })
    };
    let name = ["rte", "trk", "metadata"].into_iter().find_map(|parent| {
        children(children(root, parent).next()?, "name")
            .next()?
            .text()
    });
    Ok(Contents {
        name: name.map(shortened),
        passages: chosen
            .iter()
            .map(|points| points.iter().map(waypoint).collect())
            .collect::<Result<_, _>>()?,
    })
}

fn rtz<'a, 'x>(root: Node<'a, 'x>) -> Result<Contents, Node<'a, 'x>> {
    let listed = |name| children(root, "waypoints").flat_map(move |list| children(list, name));
    let great_circle = |waypoint| {
        let kind = children(waypoint, "leg")
            .next()?
            .attribute("geometryType")?;
        Some(kind.eq_ignore_ascii_case("orthodrome"))
    };
    let by_default = listed("defaultWaypoint").find_map(great_circle);
    let waypoints = listed("waypoint").map(|node| {
        Ok(Waypoint {
            position: children(node, "position").find_map(position).ok_or(node)?,
            by_great_circle: great_circle(node).or(by_default).unwrap_or(false),
        })
    });
    let name = children(root, "routeInfo").find_map(|info| info.attribute("routeName"));
    Ok(Contents {
        name: name.map(shortened),
        passages: vec![waypoints.collect::<Result<_, _>>()?],
    })
}

fn position(node: Node) -> Option<Position> {
    let degrees = |name: &str| {
        let mut attributes = node.attributes();
        let attribute = attributes.find(|a| a.name().eq_ignore_ascii_case(name))?;
        // Some plotters write the decimal comma of their locale.
        attribute.value().trim().replace(',', ".").parse().ok()
    };
    Position::new(degrees("lat")?, degrees("lon")?).ok()
}

/// Namespaces are ignored: each version of both formats has its own, and many files have none.
fn is(node: Node, name: &str) -> bool {
    node.tag_name().name().eq_ignore_ascii_case(name)
}

fn children<'a, 'x>(parent: Node<'a, 'x>, name: &str) -> impl Iterator<Item = Node<'a, 'x>> {
    parent.children().filter(move |&child| is(child, name))
}

fn shortened(name: &str) -> String {
    let visible = name.trim().chars().filter(|c| !c.is_control());
    visible.take(MAX_NAME_CHARS).collect()
}
