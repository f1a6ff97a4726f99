//! Links: `#case=1.` and then the case file, deflated and written in base64url.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::packing::{Unpacking, pack, unpack};
use super::{Case, FORMAT_VERSION, Node};
use crate::error::{Error, Result};
use crate::limits;

const KEY: &str = "case=";

impl Case {
    /// The fragment of a link to this case, without the `#`.
    ///
    /// Of an imported network it holds the EPANET model, and not the pipes that follow from it.
    pub fn to_link(&self) -> Result<String> {
        let json = if self.epanet.is_some() { self.without_derived_network().to_json() } else { self.to_json() };
        limits::check(json.len(), limits::LINK_BYTES, "bytes to put in the link", "Save the case as a file.")?;

        Ok(format!("{KEY}{FORMAT_VERSION}.{}", URL_SAFE_NO_PAD.encode(pack(json.as_bytes()))))
    }

    /// Reads the case from a whole link or from its fragment.
    ///
    /// If it [needs hydraulics](Case::needs_hydraulics), EPANET must rebuild its pipes before it is solved.
    pub fn from_link(link: &str) -> Result<Self> {
        Self::from_json(&Self::json_in_link(link)?)
    }

    pub(crate) fn json_in_link(link: &str) -> Result<String> {
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment).trim();
        let value = fragment.split('&').find_map(|part| part.strip_prefix(KEY));
        let value = value.ok_or(Error::DamagedLink("it holds no case"))?;
        let (version, payload) = value
            .split_once('.')
            .and_then(|(version, payload)| Some((version.parse::<u64>().ok()?, payload)))
            .ok_or(Error::DamagedLink("it has no format version"))?;
        if version > u64::from(FORMAT_VERSION) {
            return Err(Error::NewerVersion(version));
        }
        let packed = URL_SAFE_NO_PAD.decode(payload).map_err(|_| Error::DamagedLink("it does not decode"))?;
        let limit = limits::LINK_BYTES;
        let json = unpack(&packed, limit).map_err(|fault| match fault {
            Unpacking::Damaged => Error::DamagedLink("its data is incomplete or altered"),
            Unpacking::TooLarge => Error::TooLarge(format!(
                "This link inflates past the limit of {limit} bytes. Ask for the case as a file."
            )),
        })?;
        String::from_utf8(json).map_err(|_| Error::DamagedLink("it does not hold text"))
    }

    /// Whether this is an imported network whose pipes have yet to be worked out from its EPANET model.
    pub fn needs_hydraulics(&self) -> bool {
        self.epanet.as_ref().is_some_and(|model| self.pipes.is_empty() && model.still_pipes.is_empty())
    }

    /// Keeps only the nodes that the rest of the case refers to.
    fn without_derived_network(&self) -> Self {
        let is_named = |node: &&Node| {
            !node.is_candidate()
                || self.sensors.iter().any(|sensor| sensor.node == node.id)
                || self.truth.iter().any(|spill| spill.node == node.id)
                || self.samples.iter().any(|sample| sample.node == node.id)
                || self.unsampleable.contains(&node.id)
                || self.monitors.contains(&node.id)
        };
        let bare = |node: &Node| Node { id: node.id.clone(), candidate: node.candidate, ..Node::default() };
        let mut slim = self.clone();
        slim.nodes = self.nodes.iter().filter(is_named).map(bare).collect();
        slim.pipes.clear();
        if let Some(model) = &mut slim.epanet {
            model.still_pipes.clear();
        }
        slim
    }
}
