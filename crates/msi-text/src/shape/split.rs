//! Cuts one list of positions into the shapes that it holds.

use super::cue::Cue;
use super::link::{Label, Link};
use super::run::Stop;

/// Corners `A`, `B` and `D` lack one.
pub(super) fn skips_a_label(stops: &[Stop]) -> bool {
    stops.windows(2).any(|pair| {
        let steps = || pair[1].label()?.steps_after(pair[0].label()?);
        // An alphabet of labels may leave out I.
        steps()
            .is_some_and(|steps| steps == 2 && pair[1].label() != Some(Label::Letter('J'.into())))
    }) || stops.len() > 2
        && stops[1].label().is_some()
        && stops[0].label().is_some_and(Label::is_second)
}

/// Cuts a run into its shapes. Labels name the corners if most positions have one, and else the shapes.
pub(super) fn split(stops: &[Stop], cue: Cue) -> Vec<&[Stop]> {
    let labelled = stops.iter().filter(|stop| stop.label().is_some()).count();
    let corner_labels = labelled * 3 >= stops.len() * 2;
    let fewest = if matches!(cue, Cue::Area { .. }) {
        3
    } else {
        2
    };
    let plain = |stops: &[Stop]| {
        stops.len() == fewest - 1
            && stops
                .iter()
                .all(|stop| matches!(stop.link, Link::Next | Link::To | Link::Coast))
    };
    let mut shapes = Vec::new();
    let mut start = 0;
    for (index, stop) in stops.iter().enumerate().skip(1) {
        let (length, previous) = (index - start, &stops[index - 1]);
        let closed = matches!(cue, Cue::Area { .. })
            && length > 3
            && previous.position.is_some()
            && previous.position == stops[start].position;
        let starts_anew = match (stop.link, previous.label()) {
            (Link::Label(label), Some(earlier)) if corner_labels => {
                length >= fewest
                    && label.steps_after(earlier).is_none()
                    && stop.position != stops[start].position
            }
            // A stray figure or letter in a plain list is damage, not the label of a shape.
            (Link::Label(label), _) => {
                !corner_labels
                    && (stops[start].label().is_some() && length >= fewest
                        || stops[start]
                            .label()
                            .is_some_and(|first| label.steps_after(first) == Some(1)))
            }
            (Link::Pause, _) if cue != Cue::Ends => {
                length >= fewest
                    && previous.link != Link::Pause
                    && plain(stops.get(index + 1..index + fewest).unwrap_or_default())
            }
            // `BETWEEN A AND B, C AND D`
            _ => {
                cue == Cue::Ends
                    && length == 2
                    && previous.link != Link::Next
                    && stops
                        .get(index + 1)
                        .is_some_and(|next| next.link == previous.link)
                    && (stop.link != Link::To)
            }
        };
        if closed || starts_anew {
            shapes.push(&stops[start..index]);
            start = index;
        }
    }
    shapes.push(&stops[start..]);
    shapes
}
