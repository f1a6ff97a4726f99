//! Readings by the clock: the model's start, midnight, time zones and summer time.

use headwater::{Question, ReadingsOptions, locate, parse_moment};

use crate::mapping::{question, read_on, records, town};

fn from(start: &str) -> impl FnOnce(&mut ReadingsOptions) {
    move |options| options.start = Some(start.to_owned())
}

fn file(times: &[&str]) -> String {
    let rows = times.iter().enumerate().map(|(at, time)| format!("{time},{}\n", u8::from(at + 1 == times.len())));
    format!("time,N1\n{}", rows.collect::<String>())
}

#[test]
fn times_of_day_line_up_with_the_models_clock() {
    let six = town("Start ClockTime 6 AM");
    for (times, expected) in [
        (&["06:00", "06:30"][..], "0+1800 N1:01"),
        (&["08:00", "08:30"], "7200+1800 N1:01"),
        (&["1:00 PM", "1:30 PM"], "25200+1800 N1:01"),
        (&["23:30", "00:00", "00:30"], "63000+1800 N1:001"),
        (&["05:30", "06:00"], "84600+1800 N1:01"),
        (&["0:00", "0:30"], "0+1800 N1:01"),
        (&["24:30", "25:00"], "88200+1800 N1:01"),
    ] {
        assert_eq!(records(&read_on(&six, &file(times), |_| ())), expected, "{times:?}");
    }
    assert!(question(read_on(&six, &file(&["14:00", "14:30"]), |_| ())).1.contains("a time of day, or the time since"));
}

#[test]
fn a_start_takes_the_models_clock_and_is_warned_of_if_it_contradicts_it() {
    let (six, text) = (town("Start ClockTime 6:00\nDuration 24"), file(&["2025-06-14 07:00", "2025-06-14 07:30"]));
    let read = read_on(&six, &text, from("2025-06-14"));
    assert_eq!((records(&read).as_str(), read.unwrap().warnings.len()), ("3600+1800 N1:01", 0));
    let read = read_on(&six, &text, from("2025-06-14 00:00"));
    assert_eq!(records(&read), "25200+1800 N1:01");
    assert!(read.unwrap().warnings[0].contains("Start ClockTime is 6:00"));
    let (asked, message) = question(read_on(&six, &text, from("2025-06-15")));
    assert!(asked == Question::Start && message.contains("Line 3: the positive reading"), "{message}");
}

#[test]
fn a_late_record_lines_up_with_the_patterns_and_keeps_its_dates() {
    let text = file(&["2025-06-14 07:00", "2025-06-14 07:30"]);
    let daily = read_on(&town("Start ClockTime 6 am\nDuration 24:00"), &text, from("2023-01-01"));
    assert_eq!(records(&daily), "3600+1800 N1:01");
    // Three steps of 56 hours make a week, and 14 June is three days after the 11th.
    let weekly = read_on(&town("Start ClockTime 6 am\nPattern Timestep 56:00"), &text, from("2025-06-04"));
    assert_eq!(records(&weekly), "262800+1800 N1:01");

    let mut case = daily.unwrap().case;
    case.method = None;
    assert!(locate(&case).unwrap().verdict.sentence.contains("since 14 Jun 07:30"));
    let typed = ["14 Jun 07:30", "7:30", "2025-06-14 07:30"].map(|text| parse_moment(text, &case).unwrap());
    assert_eq!(typed, [5400.0; 3]);
    // The case knows its date, so the next file needs no start, and the two join by their dates.
    let next = read_on(&case, &file(&["2025-06-15 07:00", "2025-06-15 07:30"]), |_| ()).unwrap().case;
    let joined = next.with_readings_of(&case).unwrap();
    assert_eq!(joined.sensors[0].readings, format!("01{}01", "?".repeat(46)));
    assert_eq!(joined.describe_time(joined.time_of(49).unwrap()), "15 Jun 07:30");
}

#[test]
fn a_change_to_or_from_summer_time_leaves_the_steps_even() {
    for (day, times, last) in [
        ("2025-03-30", &["01:00", "01:30", "03:00", "03:30"][..], "30 Mar 03:30"),
        ("2025-03-30", &["01:00+01:00", "01:30+01:00", "03:00+02:00", "03:30+02:00"], "30 Mar 03:30"),
        ("2025-10-26", &["01:00", "01:30", "02:00", "02:30", "02:00", "02:30", "03:00"], "26 Oct 03:00"),
        ("2025-11-02", &["01:00 EDT", "01:30 EDT", "01:00 EST", "01:30 EST"], "2 Nov 01:30"),
    ] {
        let stamps: Vec<_> = times.iter().map(|time| format!("{day} {time}")).collect();
        let read =
            read_on(&town("Duration 24"), &file(&stamps.iter().map(String::as_str).collect::<Vec<_>>()), from(day));
        assert_eq!(records(&read), format!("3600+1800 N1:{}1", "0".repeat(times.len() - 1)), "{times:?}");
        let case = read.unwrap().case;
        let last_s = case.time_of(times.len() as i32 - 1).unwrap();
        assert_eq!(case.describe_time(last_s), last);
    }
    // On any other day, a missing hour is an outage.
    let outage = ["01:00", "01:30", "03:00", "03:30"].map(|time| format!("2025-03-29 {time}"));
    let read = read_on(&town(""), &file(&outage.each_ref().map(String::as_str)), from("2025-03-29"));
    assert_eq!(records(&read), "3600+1800 N1:00??01");
}

#[test]
fn readings_in_utc_are_shown_in_the_zone_of_the_start() {
    let text = file(&["2025-06-14T05:00Z", "2025-06-14T05:30Z"]);
    let read = read_on(&town("Start ClockTime 6 am"), &text, from("2025-06-14 06:00+02:00"));
    assert_eq!(records(&read), "3600+1800 N1:01");
    assert_eq!(read.unwrap().case.describe_time(3600.0), "14 Jun 07:00");
    assert!(read_on(&town(""), &text, from("2025-06-14")).unwrap().warnings[0].contains("in UTC"));
}
