//! The readings on a time axis, and how they were read.

use super::html::{LONGEST_NAME, paragraph, text};
use crate::case::{Case, Sensor};
use crate::sort::sort_by_key;
use crate::words;

const MOST_ROWS: usize = 6;
const WIDTH: f64 = 720.0;
const ROW: f64 = 11.0;
const LETTER: f64 = 6.5;
const TICKS: usize = 4;

/// The sensors that alarmed come first. Nodes with only logged samples are in the log instead.
pub fn strip(case: &Case) -> String {
    let logged = |sensor: &Sensor| case.samples.iter().filter(|sample| sample.node == sensor.node).count();
    let mut sensors: Vec<_> = case.sensors.iter().filter(|sensor| sensor.known().count() > logged(sensor)).collect();
    sort_by_key(&mut sensors, |sensor| sensor.readings.find('1').unwrap_or(usize::MAX));
    if sensors.is_empty() {
        return String::new();
    }
    let (steps, rows) = (case.steps(), sensors.len().min(MOST_ROWS));
    let longest = sensors[..rows].iter().map(|sensor| sensor.node.chars().count()).max().unwrap_or(0);
    let names = LETTER * (longest.min(LONGEST_NAME) + 2) as f64;
    let x = |step: usize| names + (WIDTH - names) * step as f64 / steps as f64;
    let (mut svg, mut clean, mut positive) = (String::new(), String::new(), String::new());
    for (row, sensor) in sensors.iter().take(rows).enumerate() {
        let (y, mut step) = (ROW * (row as f64 + 0.5), 0);
        svg += &format!(
            r#"<text x="{}" y="{}" text-anchor="end">{}</text>"#,
            names - 6.0,
            y + 3.0,
            text(&sensor.node, LONGEST_NAME)
        );
        for run in sensor.readings.as_bytes().chunk_by(|first, second| first == second) {
            let line = format!("M{:.1} {y}h{:.1}", x(step), (x(step + run.len()) - x(step)).max(1.0));
            match run[0] {
                b'0' => clean += &line,
                b'1' => positive += &line,
                _ => {}
            }
            step += run.len();
        }
    }
    let mut ticks: Vec<_> = (0..=TICKS).map(|tick| (tick * steps / TICKS).min(steps - 1)).collect();
    ticks.dedup();
    let bottom = ROW * rows as f64;
    for &step in &ticks {
        let anchor = if step == 0 {
            "start"
        } else if step == steps - 1 {
            "end"
        } else {
            "middle"
        };
        let (at, label) = ((x(step) + x(step + 1)) / 2.0, case.when(step as i32));
        svg += &format!(r#"<path class="pipe" d="M{at:.1} {bottom}v3"/>"#);
        svg += &format!(r#"<text x="{at:.1}" y="{}" text-anchor="{anchor}">{label}</text>"#, bottom + 11.0);
    }
    let others = &sensors[rows..];
    let alarmed = others.iter().filter(|sensor| sensor.readings.contains('1')).count();
    let more = match others.len() {
        0 => String::new(),
        count => format!(" Not drawn: {}, {alarmed} with a positive reading.", words::count(count, "more sensor")),
    };
    format!(
        "<svg class=\"strip\" role=\"img\" aria-label=\"Readings over time\" viewBox=\"0 0 {WIDTH} {}\">\
         <path class=\"clean\" d=\"{clean}\"/><path class=\"positive\" d=\"{positive}\"/>{svg}</svg>\n{}",
        bottom + 14.0,
        paragraph("note", &format!("A bar is positive, a line clean and a gap missing.{more}"))
    )
}

/// `notes` are the import's own account. Without them, the case says what it can.
pub fn origin(case: &Case, notes: &[String]) -> String {
    if !notes.is_empty() {
        return format!("<p class=\"note\">{}</p>\n", text(&notes.join(" "), 900));
    }
    let of_file = case.remembered.as_ref().filter(|_| case.truth.is_empty());
    let answers = of_file.iter().flat_map(|remembered| &remembered.answers);
    let has_baseline = answers.clone().any(|[name, _]| name == "baseline");
    let positive = if has_baseline { "A change from the usual level" } else { "A reading" };
    let answers: Vec<_> = answers.map(|[name, answer]| format!("{name} {answer}")).collect();
    let sentences = [
        Some(
            if case.truth.is_empty() { "The readings came with the case." } else { "The readings are simulated." }
                .to_owned(),
        ),
        case.step_s.map(|step_s| format!("A step is {}.", words::duration(step_s))),
        case.detection_limit.map(|limit| format!("{positive} is positive above {limit}.")),
        (!answers.is_empty()).then(|| format!("The last file was read with: {}.", answers.join("; "))),
    ];
    paragraph("note", &sentences.into_iter().flatten().collect::<Vec<_>>().join(" "))
}
