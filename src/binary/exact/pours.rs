//! Every possible pour, as the set of readings that it turns on. That is all of it that the likelihood sees.

use crate::binary::Model;
use crate::sort::sort_by_key;

/// Larger cases are not tried: listing their pours would take longer than BP does.
const MOST_CELLS: usize = 60_000;
const MOST_READINGS: usize = 4096;
const MOST_HITS: usize = 6_000_000;

/// Part of a set of readings: 64 of them, in the order of the model's.
#[derive(Debug, Clone, Copy)]
pub struct Word {
    pub at: usize,
    pub positives: u64,
    pub cleans: u64,
}

#[derive(Debug)]
pub struct Pour {
    pub cell: usize,
    /// Those of its words that are not empty.
    pub words: Vec<Word>,
    pub positives: u32,
    pub cleans: u32,
}

#[derive(Debug)]
pub struct Suspect {
    pub node: usize,
    pub pours: Vec<Pour>,
}

#[derive(Debug)]
pub struct Pours {
    /// The suspects that can explain most come first, and so do their best pours. What is still to come then soon has
    /// little to offer.
    pub suspects: Vec<Suspect>,
    /// The words in a set of readings.
    pub width: usize,
    pub positives: u32,
}

impl Pours {
    /// `None` if the case is too large.
    pub fn new(model: &Model) -> Option<Self> {
        let (cells, arrivals) = (&model.cells, &model.routes.arrivals);
        let nodes = || (0..model.graph.node_count()).filter(|&node| model.is_suspect[node]);
        let paths = |node: usize| arrivals[node].iter().map(|arrival| arrival.delays.len()).sum::<usize>();
        if cells.count > MOST_CELLS
            || model.readings.len() > MOST_READINGS
            || nodes().map(|node| (paths(node) as f64) * cells.count_of_node(node) as f64).sum::<f64>()
                > MOST_HITS as f64
        {
            return None;
        }
        let mut reading_of = vec![None; cells.count];
        model.readings.iter().enumerate().for_each(|(at, &(cell, positive))| reading_of[cell] = Some((at, positive)));
        let pour = |node: usize, (step, cell): (i32, usize)| {
            let mut words: Vec<Word> = Vec::new();
            // Sensors and delays come in order, and so do the readings.
            for arrival in &arrivals[node] {
                let sensor = model.graph.sensor_nodes[arrival.sensor as usize];
                for (at, positive) in
                    arrival.delays.clone().filter_map(|delay| reading_of[cells.index(sensor, step + delay)?])
                {
                    if words.last().is_none_or(|word| word.at != at / 64) {
                        words.push(Word { at: at / 64, positives: 0, cleans: 0 });
                    }
                    let last = words.len() - 1;
                    *(if positive { &mut words[last].positives } else { &mut words[last].cleans }) |= 1 << (at % 64);
                }
            }
            let count = |bits: fn(&Word) -> u64| words.iter().map(|word| bits(word).count_ones()).sum();
            Pour { cell, positives: count(|word| word.positives), cleans: count(|word| word.cleans), words }
        };
        let loss = |pour: &Pour| pour.cleans as i32 - pour.positives as i32;
        let suspect = |node| {
            let mut pours: Vec<_> = cells.of_node(node).map(|cell| pour(node, cell)).collect();
            sort_by_key(&mut pours, |pour| (pour.cleans > 0, loss(pour)));
            Suspect { node, pours }
        };
        let mut suspects: Vec<_> = nodes().map(suspect).collect();
        sort_by_key(&mut suspects, |suspect| suspect.pours.iter().map(loss).min());
        let positives = model.readings.iter().filter(|reading| reading.1).count() as u32;
        Some(Self { suspects, width: model.readings.len().div_ceil(64).max(1), positives })
    }
}
