//! The posterior of each cell, as a weighted mean over sweeps (BP) or over sets of sources (exact).

#[derive(Debug, Clone)]
pub struct Marginals {
    /// By cell: P(s).
    pub contaminated: Vec<f32>,
    /// By cell: P(y).
    pub would_pour: Vec<f32>,
    /// By cell: P(v and y).
    pub pours: Vec<f32>,
}

impl Marginals {
    pub fn zeros(cells: usize) -> Self {
        Self { contaminated: vec![0.0; cells], would_pour: vec![0.0; cells], pours: vec![0.0; cells] }
    }

    /// Moves a cell's means towards new values by `share`, their weight over the total so far.
    pub fn blend(&mut self, cell: usize, share: f64, values: [f64; 3]) {
        for (means, value) in [&mut self.contaminated, &mut self.would_pour, &mut self.pours].into_iter().zip(values) {
            means[cell] = (f64::from(means[cell]) * (1.0 - share) + value * share) as f32;
        }
    }
}
