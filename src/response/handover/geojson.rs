//! Nodes and links with their results, for a GIS.

use serde_json::{Value, json};

use super::{COLUMNS, Handover};
use crate::case::{Node, NodeKind};
use crate::error::{Result, refuse};
use crate::import::InpFile;
use crate::response::spread::Exposure;

const COORDINATES: &str = "Coordinates are the model's own, and are not converted to longitude and latitude. Give the \
                           layer the model's coordinate system. Times are seconds from the model's start.";

impl Handover {
    /// `network` is the case's EPANET model, if it has one. It gives the links their IDs, and tells the coordinates
    /// that it has from those that a map made up. A feature without coordinates has no geometry.
    pub fn geojson(&self, network: Option<&InpFile>) -> Result<String> {
        let (case, index) = (&self.case, self.case.node_index()?);
        let placed = network.map_or(&case.nodes, |network| &network.nodes);
        if !placed.iter().map(|node| &node.id).eq(case.nodes.iter().map(|node| &node.id)) {
            refuse!("The case's nodes are not those of its EPANET model. Import the network again.");
        }
        let point = |Node { x, y, .. }: &Node| Some([(*x)?, (*y)?]);
        let link = |id: Option<&str>, [from, to]: [usize; 2], via: &[[f64; 2]]| {
            let line = point(&placed[from]).zip(point(&placed[to])).map(|(from, to)| [&[from], via, &[to]].concat());
            // What is known of a link is what its two ends agree on.
            let ends = self.spread.as_ref().map(|spread| (spread.exposure[from], spread.exposure[to]));
            let exposure = ends.map(|(first, second)| if first == second { first } else { Exposure::Uncertain }.name());
            let (from, to) = (&case.nodes[from].id, &case.nodes[to].id);
            feature(
                "LineString",
                json!(line),
                json!({"kind": "link", "id": id, "from": from, "to": to, "exposure": exposure}),
            )
        };

        let node = |(at, node)| feature("Point", json!(point(node)), self.properties(at));
        let mut features: Vec<_> = placed.iter().enumerate().map(node).collect();
        if let Some(network) = network {
            features.extend(network.links.iter().map(|each| link(Some(&each.id), [each.from, each.to], &each.via)));
        } else {
            for pipe in case.pipes.iter().chain(case.epanet.iter().flat_map(|model| &model.still_pipes)) {
                let ends = [index.find(&pipe.from, String::new)?, index.find(&pipe.to, String::new)?];
                features.push(link(None, ends, &pipe.via));
            }
        }
        let spread = self.spread.as_ref();
        let about = json!({
            "version": env!("CARGO_PKG_VERSION"),
            "verdict": self.answer.verdict.sentence,
            "finding": self.answer.verdict.finding,
            "assumes_spill": self.answer.assumes_spill(),
            "now_s": spread.map(|spread| spread.now_s),
            "until_s": spread.map(|spread| spread.until_s),
            "caveat": spread.map(|spread| &spread.caveat),
        });
        let (description, features) = (json!(COORDINATES), features.join(",\n"));
        Ok(format!(
            "{{\"type\":\"FeatureCollection\",\"description\":{description},\"headwater\":{about},\"features\":[\n{features}\n]}}\n"
        ))
    }

    fn properties(&self, node: usize) -> Value {
        let Node { id, kind, .. } = &self.case.nodes[node];
        let has_readings = self.case.sensors.iter().any(|sensor| sensor.node == *id && sensor.known().next().is_some());
        let mut properties = json!({
            "id": id,
            "kind": kind.unwrap_or(NodeKind::Junction),
            "has_readings": has_readings,
            "probability": self.answer.probabilities[node],
            "if_spill": self.answer.if_spill[node],
        });
        if self.onset.is_some() {
            properties["suspect"] = json!(self.answer.credible_set.contains(&node));
            COLUMNS.into_iter().zip(self.figures(node)).for_each(|(name, value)| properties[name] = value);
        }
        properties
    }
}

fn feature(shape: &str, coordinates: Value, properties: Value) -> String {
    let geometry = (!coordinates.is_null()).then(|| json!({"type": shape, "coordinates": coordinates}));
    format!(r#"{{"type":"Feature","geometry":{},"properties":{properties}}}"#, json!(geometry))
}
