//! The messages that Inside BP shows, against a plain BP, and the factor graph's loops.

use fastrand::Rng;
use headwater::inside::{BpFrame, BpRun, FactorEdge, Replay, Role, exact_sources};
use headwater::{Case, trace_bp};

use crate::cases::*;
use crate::oracle;
use crate::plain_bp::PlainBp;

fn frames(replay: &Replay, sweeps: usize) -> Vec<BpFrame> {
    let end = replay.run().sweeps.iter().take(sweeps).next_back().unwrap().end;
    (1..=end).map(|position| replay.frame(position, None)).collect()
}

fn settled(case: &Case, damping: Option<f64>) -> (BpRun, Vec<f64>) {
    let replay = Replay::new(case, damping).unwrap();
    (replay.run().clone(), replay.frame(usize::MAX, None).sources)
}

fn exact(case: &Case) -> Vec<f64> {
    oracle::enumerate(case, &oracle::cells(case)).sources
}

/// Two pipes between the same nodes make the cells of one node hear from each other within a pass.
fn has_parallel_pipes(case: &Case) -> bool {
    case.pipes.windows(2).any(|pair| (&pair[0].from, &pair[0].to) == (&pair[1].from, &pair[1].to))
}

#[test]
fn every_message_in_and_out_is_that_of_a_plain_bp() {
    let (mut random, mut compared) = (Rng::with_seed(1), 0);
    for round in 0..150 {
        let mut case = random_case(&mut random, 6, 7);
        case.fields.violation_cost = [100.0, 3.0][round % 2];
        let damping = [0.0, 0.25, 0.8][round % 3];
        let replay = Replay::new(&case, Some(damping)).unwrap();
        let (run, cells) = (replay.run(), oracle::cells(&case));
        if has_parallel_pipes(&case) || run.sweeps[0].aside.is_some() {
            continue;
        }
        let cell_of = |at: usize| {
            cells.iter().position(|cell| (cell.node, cell.step) == (run.cells[at].node, run.cells[at].step)).unwrap()
        };
        let slot_of = |edge: usize| {
            let FactorEdge { rule, role, variable, .. } = run.edges[edge];
            let parent = || cells[cell_of(rule)].parents.iter().position(|&at| at == cell_of(variable)).unwrap();
            (
                cell_of(rule),
                match role {
                    Role::Own => 0,
                    Role::Source => 1,
                    Role::Parent => 3 + parent(),
                },
            )
        };
        let messages: Vec<_> = frames(&replay, 4).into_iter().map(|frame| frame.message.unwrap()).collect();
        let turn = |edge: usize| (run.cells[run.edges[edge].rule].node, run.edges[edge].role == Role::Own);
        let mut plain = PlainBp::new(&case, &cells);
        // A node's rules at consecutive steps all speak at once, first downwards and later upwards.
        let step = |edge: usize| run.cells[run.edges[edge].rule].step;
        let is_with = |one: usize, next: usize| turn(one) == turn(next) && (0..=1).contains(&(step(next) - step(one)));
        let sweeps = messages.chunks(run.edges.len().max(1));
        for together in sweeps.flat_map(|sweep| sweep.chunk_by(|one, other| is_with(one.edge, other.edge))) {
            let targets: Vec<_> = together.iter().map(|message| slot_of(message.edge)).collect();
            let expected = plain.send(&targets, if turn(together[0].edge).1 { 0.0 } else { damping });
            for (message, (value, heard)) in together.iter().zip(expected) {
                assert_close(message.value, value, 1e-9, case.to_json());
                for exchange in &message.exchanges {
                    assert_close(exchange.heard, heard[slot_of(exchange.edge).1], 1e-9, case.to_json());
                }
                compared += 1;
            }
        }
    }
    assert!(compared > 5000, "only {compared} messages");
}

/// Works out a sum as a reader would, from its text.
fn evaluate(sum: &str) -> f64 {
    for signs in [['+', '−'], ['×', '÷']] {
        let mut depth = 0;
        for (at, sign) in sum.char_indices().rev() {
            depth += i32::from(sign == ')') - i32::from(sign == '(');
            if depth == 0 && signs.contains(&sign) {
                let (left, right) = (evaluate(&sum[..at]), evaluate(&sum[at + sign.len_utf8()..]));
                return match sign {
                    '+' => left + right,
                    '−' => left - right,
                    '×' => left * right,
                    _ => left / right,
                };
            }
        }
    }
    let sum = sum.trim().trim_start_matches('≈');
    match (sum.strip_prefix('('), sum.strip_suffix('%')) {
        (Some(inner), _) => evaluate(&inner[..inner.len() - 1]),
        (_, Some(percent)) => percent.parse::<f64>().unwrap() / 100.0,
        _ => sum.parse().unwrap(),
    }
}

#[test]
fn the_working_adds_up_to_the_message_that_was_sent() {
    let mut random = Rng::with_seed(2);
    for round in 0..60 {
        let mut case = random_case(&mut random, 5, 6);
        case.fields.violation_cost = [100.0, 3.0][round % 2];
        for frame in frames(&Replay::new(&case, [None, Some(0.0), Some(0.5)][round % 3]).unwrap(), 3) {
            let message = frame.message.unwrap();
            assert_close(evaluate(&message.working.last().unwrap().result), message.value, 6e-4, &message);
            for line in message.working.iter().filter(|line| !line.sum.is_empty() && !line.sum.contains('≈')) {
                assert_close(evaluate(&line.sum), evaluate(&line.result), 0.02, line);
            }
        }
    }
}

#[test]
fn the_automatic_run_is_the_solvers_own_through_damping_jumps_and_a_restart() {
    let diamond = |at: usize| [(at, at + 1, 0), (at, at + 2, 0), (at + 1, at + 3, 0), (at + 2, at + 3, 0)];
    let pipes: Vec<_> = (0..20).flat_map(|number| diamond(1 + 3 * number)).collect();
    let grid = (0..64).map(|point| four_nodes([point % 4, point / 4 % 4, point / 16].map(|at| f64::from(3 * at + 1))));
    let mut asides = std::collections::BTreeSet::new();
    for case in grid.chain([case(61, &pipes, &[(61, "00")], [6.0, 6.0, 4.0])]) {
        let (replay, trace) = (Replay::new(&case, None).unwrap(), trace_bp(&case).unwrap());
        let run = replay.run();
        assert_eq!((run.sweeps.len(), run.converged), (trace.sweeps.len(), trace.converged));
        for (at, (sweep, expected)) in run.sweeps.iter().zip(&trace.sweeps).enumerate() {
            assert_eq!(sweep.residual, expected.residual);
            asides.extend(sweep.aside.clone());
            // The trace's beliefs are those after a jump, and the replay's those before it.
            if run.sweeps.get(at + 1).map_or(run.converged, |next| next.aside.is_none()) {
                let frame = replay.frame(sweep.end, None);
                let cells = frame.contaminated.iter().zip(&expected.contaminated).map(|(s, &t)| (s.unwrap(), t.into()));
                for (found, expected) in
                    frame.sources.iter().copied().zip(expected.sources.iter().copied()).chain(cells)
                {
                    assert_close(found, expected, 1e-6, (case.fields, at));
                }
            }
        }
    }
    assert_eq!(asides.len(), 2);
}

#[test]
fn what_is_called_a_tree_is_solved_exactly_and_a_loop_is_a_closed_walk() {
    let (mut random, mut counts) = (Rng::with_seed(3), [0, 0]);
    for _ in 0..400 {
        let case = random_case(&mut random, 4, 3);
        let (run, beliefs) = settled(&case, Some(0.0));
        assert_eq!(run.loops == 0, run.one_loop.is_empty());
        counts[run.loops.min(1)] += 1;
        if run.loops == 0 {
            for (belief, exact) in beliefs.into_iter().zip(exact_sources(&case).unwrap()) {
                exact.inspect(|&exact| assert_close(belief, exact, 1e-6, case.to_json()));
            }
        }
        let variable = |edge: FactorEdge| (edge.role == Role::Source, edge.variable);
        for (at, &edge) in run.one_loop.iter().enumerate() {
            let (this, next) = (run.edges[edge], run.edges[run.one_loop[(at + 1) % run.one_loop.len()]]);
            assert!(if at % 2 == 0 { variable(this) == variable(next) } else { this.rule == next.rule });
            assert!(!run.one_loop[..at].contains(&edge));
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

fn sentences(case: &Case) -> Vec<String> {
    let replay = Replay::new(case, None).unwrap();
    let changes = std::iter::successors(replay.frame(0, None).next_change, |&at| replay.frame(at, None).next_change);
    changes.map(|at| replay.frame(at, None).message.unwrap().sentence).collect()
}

#[test]
fn the_messages_that_change_something_carry_the_evidence_from_the_sensor_to_the_source() {
    let mut chain = case(3, &[(1, 2, 1), (2, 3, 1)], &[(3, "?????1")], [4.0, 2.0, 8.0]);
    chain.nodes[1..].iter_mut().for_each(|node| node.candidate = Some(false));
    let word = "and no other cause is likely, so this is strong evidence that";
    assert_eq!(
        sentences(&chain),
        [
            "No cause is likely, so judging from upstream alone, node 3 probably was clean at step 5.".to_owned(),
            format!("The sensor at node 3 read 1 at step 5, {word} node 2 was contaminated at step 4."),
            format!(
                "Word from downstream is that node 2 was contaminated at step 4, {word} node 1 was contaminated at step 3."
            ),
            format!("Word from downstream is that node 1 was contaminated at step 3, {word} node 1 is a source."),
        ]
    );
}

const OPEN_DIAMOND: [(usize, usize, u32); 3] = [(1, 2, 1), (2, 4, 1), (3, 4, 1)];

fn diamond(delay: u32) -> Case {
    case(4, &[&OPEN_DIAMOND[..], &[(1, 3, delay)]].concat(), &[(4, "??1")], [3.0, 2.0, 8.0])
}

#[test]
fn closing_the_diamond_moves_bp_but_not_the_exact_answer_and_the_evidence_comes_back() {
    let (open, closed) = (case(4, &OPEN_DIAMOND, &[(4, "??1")], [3.0, 2.0, 8.0]), diamond(1));
    for (case, loops, belief) in [(&open, 0, 0.28), (&closed, 1, 0.485)] {
        let (run, beliefs) = settled(case, None);
        assert_eq!(run.loops, loops);
        assert_close(beliefs[0], belief, 0.001, loops);
        exact(case).into_iter().for_each(|exact| assert_close(exact, 0.28, 0.001, loops));
    }
    let replay = Replay::new(&closed, None).unwrap();
    let next = |frame: &BpFrame| Some(replay.frame(frame.next_on_loop?, None));
    let lap: Vec<_> = std::iter::successors(next(&replay.frame(0, None)), next).take(4).collect();
    assert_eq!(lap.iter().map(|frame| frame.has_returned).collect::<Vec<_>>(), [false, false, false, true]);
    let [first, again] = [0, 3].map(|at| lap[at].message.clone().unwrap());
    assert!(first.edge == again.edge && first.value > 0.95 && again.value < 0.85);
    assert!(lap[3].echo.as_ref().unwrap().contains("its own evidence"));
}

#[test]
fn nothing_is_said_to_come_back_through_a_source_before_it_can_have() {
    // Two nodes at two steps. A node's rules hear each other only a sweep later, and the loop crosses both nodes.
    let replay = Replay::new(&case(2, &[(1, 2, 1)], &[(2, "11")], [3.0, 2.0, 8.0]), Some(0.0)).unwrap();
    let returned = frames(&replay, 4).into_iter().find(|frame| frame.has_returned).unwrap();
    assert_eq!((replay.run().loops, returned.sweep), (1, 3));
}

#[test]
fn a_damping_out_of_range_is_refused() {
    assert!([-0.1, 1.0, f64::NAN].iter().all(|&damping| Replay::new(&diamond(1), Some(damping)).is_err()));
}

#[test]
fn exercise_a_clean_second_sensor_turns_the_blame_round() {
    let two_alarms = |bits| case(4, &[(1, 3, 1), (2, 3, 1), (2, 4, 1)], &[(3, "?1"), (4, bits)], [3.0, 2.0, 8.0]);
    for (bits, message, belief) in [("?1", 0.665..0.675, 0.053), ("?0", 0.99..0.995, 0.509)] {
        let replay = Replay::new(&two_alarms(bits), None).unwrap();
        let run = replay.run();
        let edge = run.edges.iter().position(|edge| edge.role == Role::Parent && run.cells[edge.variable].node == 0);
        let frame = replay.frame(usize::MAX, edge);
        assert!(message.contains(&frame.message.unwrap().value));
        assert_close(frame.sources[0], belief, 0.001, bits);
    }
}

#[test]
fn exercise_a_second_reading_closes_loops_and_ruling_out_the_parents_opens_them() {
    let mut fork = case(3, &[(1, 3, 1), (2, 3, 1)], &[(3, "?1")], [3.0, 2.0, 8.0]);
    assert_eq!(settled(&fork, None).0.loops, 0);
    fork.sensors[0].readings = "11".to_owned();
    let (run, beliefs) = settled(&fork, None);
    assert_eq!(run.loops, 2);
    assert_close(beliefs[0], 0.436, 0.001, "BP");
    assert_close(exact(&fork)[0], 0.386, 0.001, "exact");
    fork.nodes[..2].iter_mut().for_each(|node| node.candidate = Some(false));
    assert_eq!(settled(&fork, None).0.loops, 0);
}

#[test]
fn exercise_damping_changes_the_pace_and_not_the_answer() {
    let suspects = case(3, &[(1, 3, 1), (2, 3, 1)], &[(3, "111")], [4.0, 1.0, 8.0]);
    let swinging = settled(&suspects, Some(0.0)).0;
    let last: Vec<_> = swinging.sweeps.iter().rev().take(2).map(|sweep| sweep.sources.clone()).collect();
    assert!(!swinging.converged && (0..3).all(|node| (last[0][node] - last[1][node]).abs() > 0.8));
    let sweeps = [0.25, 0.5, 0.8].map(|damping| {
        let (run, beliefs) = settled(&suspects, Some(damping));
        assert!(run.converged && run.sweeps.iter().all(|sweep| sweep.damping == damping));
        beliefs.into_iter().for_each(|belief| assert_close(belief, 0.442, 0.001, damping));
        run.sweeps.len()
    });
    assert!(sweeps[0] < sweeps[1] && sweeps[1] < sweeps[2]);
    assert_close(exact_sources(&suspects).unwrap()[0].unwrap(), 0.363, 0.001, "exact");
}
