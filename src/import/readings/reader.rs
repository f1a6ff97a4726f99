//! One table on its way to a case: its mapping, and then its records.

use serde::Serialize;

use super::entries::{Entries, Entry};
use super::mapping::{self, ColumnRole, Mapping, Setting};
use super::omitted;
use super::options::ReadingsOptions;
use super::sites::{Found, Sites};
use super::table::Table;
use super::time::{self, Frame, Times, time_text};
use super::values::Scale;
use crate::case::Case;
use crate::case::grid::{self, Reading};
use crate::error::{Question, Result, quoted, refuse};
use crate::import::inp::ModelTimes;
use crate::words;

const PREVIEW_ROWS: usize = 6;
/// A list of positives has no spacing of its own, so it goes on a step of at most this.
const LIST_STEP_S: f64 = 300.0;

/// A case with new readings, and how they were understood.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ReadingsImport {
    /// If it is imported and its step changed, its pipes are gone until its flows are directed again.
    pub case: Case,
    /// The columns, times, values and step, a sentence each.
    pub summary: Vec<String>,
    /// What was assumed, merged or left out.
    pub warnings: Vec<String>,
    /// The first readings of the file.
    pub preview: Vec<SampleRow>,
    /// How its columns were read.
    pub mapping: Mapping,
}

/// One reading, as written and as understood.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SampleRow {
    /// Counted from 1.
    pub line: usize,
    /// The node's ID.
    pub node: String,
    /// As written.
    pub time_text: String,
    /// Seconds from the model's start.
    pub time_s: f64,
    /// As written.
    pub value_text: String,
    /// `None` if missing.
    pub positive: Option<bool>,
}

pub struct Reader<'a> {
    pub table: &'a Table<'a>,
    pub sites: &'a Sites<'a>,
    pub case: &'a Case,
    /// With what the case remembers.
    pub options: ReadingsOptions,
    pub mapping: Mapping,
    /// Why the mapping must be confirmed, if it must.
    pub doubt: Option<String>,
    model: Option<ModelTimes>,
    is_recalled: bool,
    warnings: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(table: &'a Table<'a>, sites: &'a Sites<'a>, case: &'a Case, given: &ReadingsOptions) -> Result<Self> {
        let (options, is_recalled) = given.recalling(case, table);
        let (mut mapping, doubt) = match (&options.mapping, &options.columns) {
            (Some(mapping), _) => (mapping.clone(), None),
            (_, Some(text)) => (Mapping::from_flag(text, table)?, None),
            _ => mapping::guess(table, sites),
        };
        let of_text = case.epanet.as_ref().and_then(|model| model.inp.as_deref()).map(ModelTimes::of_text);
        let (model, mut warnings) = (of_text.or(options.model_times), table.warnings.clone());
        let setting = Setting {
            is_real: case.epanet.is_some(),
            has_start: options.start.is_some(),
            clock_s: model.and_then(|model| model.clock_s).unwrap_or(0.0),
        };
        let doubt = doubt.or(mapping::settle(table, &mut mapping, &setting, &mut warnings));
        Ok(Self { table, sites, case, options, mapping, doubt, model, is_recalled, warnings })
    }

    /// Whether the table has all that readings need.
    pub fn fits(&self) -> bool {
        self.mapping.flaw(self.table).is_none()
    }

    fn is_guessed(&self) -> bool {
        self.options.mapping.is_none() && self.options.columns.is_none()
    }

    /// The step that is not the file's to choose. A drawing's delays are in steps of its own.
    fn fixed_step_s(&self) -> Option<f64> {
        if self.case.epanet.is_some() { self.options.step_s } else { self.case.step_s.or(self.options.step_s) }
    }

    pub fn times(&self, entries: &[&Entry], warnings: &mut Vec<String>) -> Result<Times> {
        let frame = Frame {
            case: self.case,
            model: self.model.unwrap_or_default(),
            options: &self.options,
            step_s: self.fixed_step_s(),
        };
        time::read(self.table, &self.mapping, entries, &frame, warnings)
    }

    pub fn read(&self) -> Result<ReadingsImport> {
        let ask = |doubt: &str| Question::Columns.ask(doubt.to_owned());
        if let Some(doubt) = &self.doubt {
            return Err(ask(doubt));
        }
        let mut warnings = self.warnings.clone();
        let entries = Entries::new(self.table, &self.mapping, self.options.decimal_mark)?;
        warnings.extend(entries.warnings.iter().cloned());
        let found: Vec<_> = entries.sites.iter().map(|name| self.sites.find(name)).collect();
        let node_of = |entry: &Entry| if let Found::Node(node) = found[entry.site] { Some(node) } else { None };
        let is_wide = self.mapping.roles.contains(&ColumnRole::Sensor);
        let account = |scale: &Scale| {
            omitted::account_for(&entries, &found, is_wide, self.sites, &|entry| scale.read(entry).positive)
        };
        // Sites are asked about first, since the other questions are of those that are kept.
        let all: Vec<_> = entries.each.iter().collect();
        let first_look = Scale::with_levels(found.len(), &all, &self.options)?;
        warnings.extend(account(&first_look)?);
        if let Some(twice) = (0..found.len())
            .find(|&at| is_wide && matches!(found[at], Found::Node(_)) && found[..at].contains(&found[at]))
        {
            return Err(ask(&format!("Two columns are of the node in {}. Keep one.", quoted(entries.sites[twice]))));
        }

        let kept: Vec<_> = all.into_iter().filter(|entry| node_of(entry).is_some()).collect();
        if kept.is_empty() {
            refuse!("The file holds no readings at any node: every site is left out.");
        }
        let times = self.times(&kept, &mut warnings)?;
        let mut timed: Vec<_> = kept.iter().copied().zip(times.each.iter().copied()).collect();
        let preview = timed[..timed.len().min(PREVIEW_ROWS)].to_vec();
        timed.sort_by(|first, second| first.1.total_cmp(&second.1));
        let scale = Scale::new(
            found.len(),
            &timed.iter().map(|&(entry, _)| entry).collect::<Vec<_>>(),
            &self.options,
            &mut warnings,
        )?;
        let (early, timed) = timed.split_at(timed.partition_point(|&(_, time)| time < 0.0));
        self.account_for_early(early, timed.is_empty(), &scale, times.calendar.is_some(), &mut warnings)?;

        let reading = |&(entry, time_s): &(&Entry, f64)| {
            Some(Reading { node: node_of(entry)?, time_s, value: scale.read(entry) })
        };
        let readings: Vec<_> = timed.iter().filter_map(reading).collect();
        let step_s = self.step_for(&readings, &scale, &mut warnings).map_err(|doubt| ask(&doubt))?;
        if readings.iter().all(|reading| reading.value.positive.is_none()) {
            refuse!("The file holds no readings: every value is missing.");
        }
        let mut case = grid::place(self.case, &readings, step_s, &mut warnings)?;
        grid::alarms_first(&mut case.sensors);
        (case.detection_limit, case.truth, case.dosing) = (scale.threshold, Vec::new(), None);
        case.calendar = times.calendar.filter(|_| case.epanet.is_some());
        case.remembered = self.options.to_remember(self.case, self.table, &self.mapping);
        case.validate()?;
        let last_s = readings.last().map_or(0.0, |reading| reading.time_s);
        warnings.extend(self.model.filter(|_| case.epanet.is_some()).and_then(|model| model.extension_to(last_s)));

        let sample = |(entry, time_s): (&Entry, f64)| SampleRow {
            line: entry.row.number,
            node: node_of(entry).map_or(String::new(), |node| case.nodes[node].id.clone()),
            time_text: time_text(&self.mapping, entry.row),
            time_s,
            value_text: entry.text.to_owned(),
            positive: scale.read(entry).positive,
        };
        let preview = preview.into_iter().map(sample).collect();
        let values = match self.mapping.roles.contains(&ColumnRole::Value) || is_wide {
            true => format!("Values are {}.", scale.describe(&entries)),
            false => {
                "No column holds a value, so each row is a positive, and the times between are unknown.".to_owned()
            }
        };
        let mut summary =
            vec![self.mapping.describe(self.table), format!("Times are {}.", times.form), values, extent(&case)];
        summary.extend(
            self.is_recalled.then(|| "Your answers for the last file with these headings were used again.".to_owned()),
        );
        Ok(ReadingsImport { case, summary, warnings, preview, mapping: self.mapping.clone() })
    }

    /// Clean readings from before the model's start are left out. A positive one means that the start is wrong.
    fn account_for_early(
        &self,
        early: &[(&Entry, f64)],
        is_all: bool,
        scale: &Scale,
        is_by_clock: bool,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let Some(&(first, _)) = early.first() else { return Ok(()) };
        let positive = early.iter().map(|&(entry, _)| entry).find(|entry| scale.read(entry).positive == Some(true));
        let Some(entry) = positive.or(is_all.then_some(first)) else {
            let count = words::count(early.len(), "reading");
            warnings.push(format!(
                "Left out: {count} from before the model's start, as on line {}. None is positive.",
                first.row.number
            ));
            return Ok(());
        };
        let (time, line) = (quoted(&time_text(&self.mapping, entry.row)), entry.row.number);
        let what = if positive.is_some() { "positive reading" } else { "reading" };
        Err(match is_by_clock {
            true => Question::Start.ask(format!(
                "Line {line}: the {what} at {time} is before the model's start. Start the model a day earlier."
            )),
            false => entry.row.fault(format!("the time {time} is negative: it is before the model's start.")),
        })
    }

    /// The step, or why the readings are not plausible on any.
    fn step_for(
        &self,
        readings: &[Reading],
        scale: &Scale,
        warnings: &mut Vec<String>,
    ) -> std::result::Result<f64, String> {
        let known: Vec<_> = readings.iter().filter(|reading| reading.value.positive.is_some()).collect();
        let is_list = known.iter().all(|reading| reading.value.positive == Some(true));
        let spacing = grid::spacing(readings);
        let is_regular =
            |step_s: f64| readings.iter().all(|reading| (reading.time_s - readings[0].time_s) % step_s == 0.0);
        let own_step_s =
            spacing.map(|step_s| if is_list && !is_regular(step_s) { step_s.min(LIST_STEP_S) } else { step_s });
        let step_s = self.fixed_step_s().or(own_step_s).or(self.case.step_s).unwrap_or(60.0);
        let is_dense = known.len() >= 12 && spacing.is_some_and(is_regular);
        if is_list && is_dense && scale.threshold.is_some() && scale.direction.is_none() {
            warnings.push("Every reading is over the threshold. If the sensors have a usual level, as chlorine does, give a baseline.".to_owned());
        }
        if !self.is_guessed() {
            return Ok(step_s);
        }
        if is_dense && !self.mapping.roles.iter().any(|role| matches!(role, ColumnRole::Value | ColumnRole::Sensor)) {
            return Err(
                "The rows come as regularly as a sensor's, but no column seems to hold a value. Which does?".to_owned()
            );
        }
        let mut slots: Vec<_> = known
            .iter()
            .map(|reading| {
                (reading.node, (reading.time_s / own_step_s.unwrap_or(step_s)).round() as u64, reading.value)
            })
            .collect();
        slots.sort_by_key(|&(node, step, _)| (node, step));
        let shared: Vec<_> = slots.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)).collect();
        // A file that only repeats its rows does no harm.
        let is_crowded =
            shared.len() * 5 >= known.len() * if shared.iter().any(|pair| pair[0].2 != pair[1].2) { 2 } else { 4 };
        if is_crowded && !is_list && known.len() > 4 {
            let counts = format!("{} of the {} readings", shared.len(), known.len());
            return Err(format!(
                "{counts} have the time and the site of another. A part of the time, or a column of quantities, may be missing."
            ));
        }
        Ok(step_s)
    }
}

fn extent(case: &Case) -> String {
    format!(
        "{} over {} of {}, with {}.",
        words::count(case.sensors.len(), "sensor"),
        words::count(case.steps(), "step"),
        words::duration(case.step_s.unwrap_or(1.0)),
        words::count(case.positives(), "positive reading"),
    )
}
