//! The report's map. Every class has a shape of its own, for a printer without colour.

use super::html::{LONGEST_NAME, paragraph, text};
use crate::case::Node;
use crate::response::handover::Handover;
use crate::response::spread::Exposure;
use crate::words;

const SIZE: [f64; 2] = [420.0, 340.0];
const MARGIN: f64 = 16.0;
/// A larger network is shown only around the incident.
const MOST_SHOWN_WHOLE: usize = 300;
/// A network this small has every node named, and is drawn as a ring if it has no coordinates.
const MOST_IN_A_RING: usize = 30;
const LABELLED_SUSPECTS: usize = 6;
const LABELLED_SENSORS: usize = 12;

type Point = [f64; 2];

/// What is drawn at a node, from the bottom up.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Node(Option<Exposure>),
    Suspect,
    Sensor { has_alarmed: bool },
    Crew,
}

impl Mark {
    fn draw(self, [x, y]: Point, size: f64) -> String {
        let circle =
            |class: &str, radius: f64| format!(r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#);
        match self {
            Self::Node(None | Some(Exposure::Clear)) => circle("clear", 0.45 * size),
            Self::Node(Some(exposure)) => circle(exposure.name(), 0.8 * size),
            Self::Suspect => circle("suspect", 1.2 * size + 1.0),
            Self::Sensor { has_alarmed } => {
                let class = if has_alarmed { "alarmed" } else { "quiet" };
                format!(r#"<path class="{class}" d="M{:.1} {:.1}h11v11h-11z"/>"#, x - 5.5, y - 5.5)
            }
            Self::Crew => format!(r#"<path class="crew" d="M{x:.1} {y:.1}m0 -8l8 8l-8 8l-8 -8z"/>"#),
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::Node(None) => "Node",
            Self::Node(Some(Exposure::Contaminated)) => "Contaminated (over 95%)",
            Self::Node(Some(Exposure::Uncertain)) => "Uncertain",
            Self::Node(Some(Exposure::Clear)) => "Clear of this spill (under 5%)",
            Self::Suspect => "Suspect",
            Self::Sensor { has_alarmed: true } => "Read positive",
            Self::Sensor { has_alarmed: false } => "No positive reading",
            Self::Crew => "Sample next",
        }
    }
}

impl Handover {
    /// `crews` are the nodes to sample next.
    pub(super) fn map(&self, crews: &[usize]) -> String {
        let (case, marks) = (&self.case, self.marks(crews));
        let is_ring = case.nodes.len() <= MOST_IN_A_RING && case.nodes.iter().all(|node| node.x.and(node.y).is_none());
        let place = |node: usize| match case.nodes[node] {
            _ if is_ring => Some((std::f64::consts::TAU * node as f64 / case.nodes.len() as f64).sin_cos().into()),
            Node { x: Some(x), y: Some(y), .. } => Some([x, y]),
            _ => None,
        };
        let is_incident = |mark: Mark| {
            !matches!(mark, Mark::Node(None | Some(Exposure::Clear)) | Mark::Sensor { has_alarmed: false })
        };
        let incident = marks.iter().filter(|(_, mark)| is_incident(*mark)).filter_map(|&(node, _)| place(node));
        let (Some(whole), Ok(index)) = (bounds((0..case.nodes.len()).filter_map(place)), case.node_index()) else {
            return format!(
                "<figure>{}</figure>\n",
                paragraph("note", "The network has no coordinates, so there is no map.")
            );
        };
        let project = fitting(bounds(incident).filter(|_| case.nodes.len() > MOST_SHOWN_WHOLE).unwrap_or(whole), whole);
        let at = |node: usize| place(node).map(&project);
        let is_within =
            |point: &Point, beyond: f64| (0..2).all(|axis| (point[axis] / SIZE[axis] - 0.5).abs() < 0.5 + beyond);

        let mut pipes = String::new();
        for pipe in case.pipes.iter().chain(case.epanet.iter().flat_map(|model| &model.still_pipes)) {
            let [Some(from), Some(to)] = [&pipe.from, &pipe.to].map(|id| at(index.get(id)?)) else { continue };
            if is_within(&from, 0.5) || is_within(&to, 0.5) {
                let points = [from].into_iter().chain(pipe.via.iter().copied().map(&project)).chain([to]);
                pipes += &format!("M{}", points.map(|[x, y]| format!("{x:.1} {y:.1}")).collect::<Vec<_>>().join(" "));
            }
        }
        let in_view = (0..case.nodes.len()).filter_map(at).filter(|point| is_within(point, 0.0)).count();
        let size = (50.0 / (in_view as f64).sqrt()).clamp(1.5, 4.5);
        let drawn =
            |&(node, mark): &(usize, Mark)| Some(mark.draw(at(node).filter(|each| is_within(each, 0.5))?, size));
        let symbols: String = marks.iter().filter_map(drawn).collect();

        let of = |is_wanted: fn(Mark) -> bool| marks.iter().filter(move |each| is_wanted(each.1)).map(|each| each.0);
        let sensors = of(|mark| matches!(mark, Mark::Sensor { .. })).rev().take(LABELLED_SENSORS);
        let named =
            of(|mark| mark == Mark::Suspect).take(LABELLED_SUSPECTS).chain(crews.iter().copied()).chain(sensors);
        let others = (0..case.nodes.len()).filter(|_| case.nodes.len() <= MOST_IN_A_RING);
        let labels = labels(named.chain(others).filter_map(|node| Some((at(node)?, case.nodes[node].id.as_str()))));

        let mut kinds: Vec<_> = marks.iter().map(|each| each.1).filter(|&mark| mark != Mark::Node(None)).collect();
        kinds.dedup();
        let entry = |mark: &Mark| {
            format!(
                r#"<span><svg viewBox="-9 -9 18 18" aria-hidden="true">{}</svg>{}</span>"#,
                mark.draw([0.0; 2], 4.5),
                mark.meaning()
            )
        };
        let mut key: String = kinds.iter().map(entry).collect();
        let placed = (0..case.nodes.len()).filter_map(place).count();
        if is_ring {
            key += "<span>A diagram: the network has no coordinates</span>";
        } else if in_view < placed {
            key += "<span>Part of the network</span>";
        }
        if placed < case.nodes.len() {
            key += &format!(
                "<span>Not drawn: {} without coordinates</span>",
                words::count(case.nodes.len() - placed, "node")
            );
        }
        let [width, height] = SIZE;
        format!(
            "<figure><div><svg role=\"img\" aria-label=\"Map of the incident\" viewBox=\"0 0 {width} {height}\">\n\
             <path class=\"pipe\" d=\"{pipes}\"/>\n{symbols}\n{labels}</svg></div>\n<figcaption>{key}</figcaption></figure>\n"
        )
    }

    /// Those of a kind are together, and the suspects are in their order.
    fn marks(&self, crews: &[usize]) -> Vec<(usize, Mark)> {
        let (case, answer) = (&self.case, &self.answer);
        let exposure = |node: usize| self.spread.as_ref().map(|spread| spread.exposure[node]);
        let mut marks = Vec::new();
        for class in [None, Some(Exposure::Clear), Some(Exposure::Uncertain), Some(Exposure::Contaminated)] {
            marks.extend(
                (0..case.nodes.len()).filter(|&node| exposure(node) == class).map(|node| (node, Mark::Node(class))),
            );
        }
        let suspects = self.listed_groups().flat_map(|group| &answer.groups[group].nodes);
        marks.extend(suspects.map(|&node| (node, Mark::Suspect)));
        for has_alarmed in [false, true] {
            let alike = case.sensors.iter().filter(|sensor| sensor.known().next().is_some());
            let alike = alike.filter(|sensor| sensor.readings.contains('1') == has_alarmed);
            let nodes = alike.filter_map(|sensor| case.nodes.iter().position(|node| node.id == sensor.node));
            marks.extend(nodes.map(|node| (node, Mark::Sensor { has_alarmed })));
        }
        marks.extend(crews.iter().map(|&node| (node, Mark::Crew)));
        marks
    }
}

/// The least and the greatest corner.
fn bounds(points: impl Iterator<Item = Point>) -> Option<[Point; 2]> {
    let both = |[low, high]: [Point; 2], [other, _]: [Point; 2]| {
        [[0, 1].map(|axis| low[axis].min(other[axis])), [0, 1].map(|axis| high[axis].max(other[axis]))]
    };
    points.map(|point| [point; 2]).reduce(both)
}

/// From the model's coordinates to the map's, so that a box fills it. At least a tenth of the network is in view.
fn fitting([low, high]: [Point; 2], whole: [Point; 2]) -> impl Fn(Point) -> Point {
    let span = |axis: usize| (high[axis] - low[axis]).max(0.1 * (whole[1][axis] - whole[0][axis])).max(1e-9);
    let scale = ((SIZE[0] - 2.0 * MARGIN) / span(0)).min((SIZE[1] - 2.0 * MARGIN) / span(1));
    let middle = [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0);
    move |[x, y]| [SIZE[0] / 2.0 + scale * (x - middle[0]), SIZE[1] / 2.0 - scale * (y - middle[1])]
}

/// Each name once, on a side of its node where it is on the map and covers no earlier one.
fn labels<'a>(names: impl Iterator<Item = (Point, &'a str)>) -> String {
    let (mut svg, mut taken) = (String::new(), Vec::<(&str, [f64; 3])>::new());
    for ([x, y], name) in names {
        let width = 7.2 * name.chars().count().min(LONGEST_NAME) as f64;
        let (right, left) = (x + 7.0, x - 7.0 - width);
        let is_free = |&[x, y]: &Point| {
            let is_apart = |&(other, [left, base, wide]): &(&str, [f64; 3])| {
                other != name && (x > left + wide || left > x + width || (y - base).abs() > 11.0)
            };
            x >= 0.0 && x + width <= SIZE[0] && (9.0..SIZE[1]).contains(&y) && taken.iter().all(is_apart)
        };
        if let Some([left, base]) =
            [[right, y - 6.0], [left, y - 6.0], [right, y + 13.0], [left, y + 13.0]].into_iter().find(is_free)
        {
            let (at, anchor) = if left < x { (left + width, "end") } else { (left, "start") };
            svg += &format!(
                r#"<text x="{at:.1}" y="{base:.1}" text-anchor="{anchor}">{}</text>"#,
                text(name, LONGEST_NAME)
            );
            taken.push((name, [left, base, width]));
        }
    }
    svg
}
