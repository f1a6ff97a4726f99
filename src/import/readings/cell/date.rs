//! Dates, in either order of day and month, with the month as a number or a name.

use serde::{Deserialize, Serialize};

use crate::case::EPOCH_DAY;

/// How each month's name begins, in the languages of western Europe.
const MONTHS: [&str; 12] = [
    "jan ene gen jän",
    "feb fév fev",
    "mar mär mrz mrt maa",
    "apr avr abr",
    "may mai mei mag maj",
    "jun juin giu",
    "jul juil lug",
    "aug aoû aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec déc dez dic des",
];

/// Which of day and month comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    /// Day, month, year.
    Dmy,
    /// Month, day, year.
    Mdy,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Date {
    year: i64,
    /// Day and month, in the order written.
    pair: [i64; 2],
    /// Their order, if the form shows it.
    order: Option<DateOrder>,
}

impl Date {
    /// Days since 1970, or `None` if there is no such date in that order.
    pub fn days(self, order: DateOrder) -> Option<i64> {
        let [first, second] = self.pair;
        let (day, month) =
            if self.order.unwrap_or(order) == DateOrder::Dmy { (first, second) } else { (second, first) };
        let month = ::time::Month::try_from(u8::try_from(month).ok()?).ok()?;
        let date =
            ::time::Date::from_calendar_date(i32::try_from(self.year).ok()?, month, u8::try_from(day).ok()?).ok()?;
        Some(i64::from(date.to_julian_day() - EPOCH_DAY))
    }

    pub fn of_days(days: f64) -> Option<Self> {
        let date = ::time::Date::from_julian_day((days as i32).checked_add(EPOCH_DAY)?).ok()?;
        Some(Self {
            year: date.year().into(),
            pair: [date.day().into(), date.month() as i64],
            order: Some(DateOrder::Dmy),
        })
    }

    pub fn parse(text: &str) -> Option<Self> {
        let parts: Vec<_> =
            text.split(['-', '/', '.', ' ', ',', '年', '月', '日']).filter(|part| !part.is_empty()).collect();
        let [first, second, third] = match parts[..] {
            [first, second, third] => [first, second, third],
            // After the day of the week.
            [name, first, second, third] if name.chars().all(char::is_alphabetic) => [first, second, third],
            _ => return None,
        };
        let number = |part: &str| part.parse::<u16>().ok().map(i64::from);
        let month = |part: &str| month_named(part).or_else(|| number(part));
        let year = || {
            number(third)
                .filter(|_| matches!(third.len(), 2 | 4))
                .map(|year| if year < 100 { 2000 + year } else { year })
        };
        if first.len() == 4 && month_named(first).is_none() {
            return Some(Self {
                year: number(first)?,
                pair: [month(second)?, number(third)?],
                order: Some(DateOrder::Mdy),
            });
        }
        let order = month_named(first).map(|_| DateOrder::Mdy).or(month_named(second).map(|_| DateOrder::Dmy));
        Some(Self { year: year()?, pair: [month(first)?, month(second)?], order })
    }
}

pub fn is_bare_date(text: &str) -> bool {
    !text.contains(':') && Date::parse(text).is_some()
}

pub fn month_named(word: &str) -> Option<i64> {
    let word = word.starts_with(char::is_alphabetic).then(|| word.to_lowercase())?;
    (1..).zip(MONTHS).find(|(_, starts)| starts.split(' ').any(|start| word.starts_with(start))).map(|(month, _)| month)
}
