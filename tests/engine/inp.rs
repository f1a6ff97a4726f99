//! Network files and their flows, without EPANET: the tests in `tests/node` run the real one.

use headwater::{EpanetRun, Error, Hydraulics, InpFile};
use proptest::prelude::*;

use crate::cases::property_config;

const RING: &str = "[JUNCTIONS]\nA 0\nB 0\nC 0\n[RESERVOIRS]\nR 9\n[PIPES]\nin R A 100 100 1\nback A B 1 100 1\n\
                    shut B C 5 100 1\n[PUMPS]\nlift A B POWER 1\n[OPTIONS]\nUnits LPS\n[VERTICES]\nback 1 1\nback 2 2\n[END]";

/// One litre a second everywhere but in the shut pipe, with the pipe `back` flowing against its direction.
fn ring_run(report: &str) -> EpanetRun {
    EpanetRun {
        flow_units: 5,
        node_types: vec![0, 0, 0, 1],
        lengths: vec![100.0, 1.0, 5.0, 0.0],
        diameters: vec![100.0, 100.0, 100.0, 0.0],
        times: vec![0.0, 3600.0],
        flows: [1.0, -1.0, 1e-5, 1.0].repeat(2),
        tank_volumes: Vec::new(),
        report: report.to_owned(),
    }
}

#[test]
fn flows_become_directed_pipes_and_an_instant_loop_gets_a_delay() {
    let file = InpFile::parse(RING).unwrap();
    let import = Hydraulics::new(file.clone(), ring_run("")).unwrap().direct(file.outline("ring")).unwrap();
    let pipes: Vec<_> =
        import.case.pipes.iter().map(|pipe| format!("{}{}{}", pipe.from, pipe.to, pipe.delay)).collect();
    // 100 m of 100 mm pipe holds 785 litres, which is 13 minutes' flow.
    assert_eq!(pipes, ["RA13", "BA1", "AB0"]);
    assert_eq!(import.case.pipes[1].via, [[2.0, 2.0], [1.0, 1.0]]);
    assert_eq!(import.case.epanet.unwrap().still_pipes.len(), 1);
    assert!(import.warnings[0].contains("link back"));
}

#[test]
fn a_halt_says_when_and_offers_what_was_solved() {
    let file = InpFile::parse(RING).unwrap();
    let report = "WARNING: System unbalanced at 1:00:00 hrs. EXECUTION HALTED.";
    let (hydraulics, mut case) = (Hydraulics::new(file.clone(), ring_run(report)).unwrap(), file.outline("ring"));
    assert!(hydraulics.direct(case.clone()).is_ok());
    case.epanet.as_mut().unwrap().at_s = 7200.0;
    let fault = hydraulics.direct(case).unwrap_err();
    assert!(matches!(fault, Error::Halted { solved_until_s: Some(0.0), message } if message.contains("at 1:00")));
}

#[test]
fn the_stored_model_gives_epanet_the_same_text() {
    let file = InpFile::parse(&RING.replace("B", "\"B 2\"").replace("\n", " ; note\r")).unwrap();
    let stored = InpFile::parse(&file.outline("").epanet.unwrap().inp.unwrap()).unwrap();
    assert_eq!(stored.epanet_text(), file.epanet_text());
    assert_eq!(stored.outline("").nodes[1].id, "B 2");
}

proptest! {
    #![proptest_config(property_config())]

    #[test]
    fn any_text_is_a_network_or_a_message(at in 0..RING.len(), splice in "([\"\\[\\]; \n\r,é0-9]|nan|\\[PUMPS\\]|\\PC){0,8}") {
        match InpFile::parse(&format!("{}{splice}{}", &RING[..at], &RING[at..])) {
            Ok(file) => prop_assert!(file.outline("").validate().is_ok()),
            Err(fault) => prop_assert!(fault.to_string().len() > 20),
        }
    }
}
