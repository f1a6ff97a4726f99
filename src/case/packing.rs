//! Deflate with a preset dictionary and a checksum. The dictionary takes a third off the link of a small case.

use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use miniz_oxide::mz_adler32_oxide;

/// Part of link format 1: a change to it would break every link.
const DICTIONARY: &[u8] = br#""epanet":{"bundled":"","at_s":0.0,"first_step_s":0.0},"step_s":60.0,"truth":[{"node":"","start":1,"length":1}],"method":"exact","candidate":false{"version":1,"title":"","nodes":[{"id":"1","x":0.0,"y":0.0},{"id":"2","x":0.0,"y":-0.0},{"id":"3","x":0.0},{"id":"4","x":0.0}],"pipes":[{"from":"1","to":"2","delay":1},{"from":"2","to":"3","delay":1}],"sensors":[{"node":"","readings":"0000"}],"fields":{"lambda":4.0,"gamma":4.0,"eta":8.0,"beta":100.0}}"#;

pub enum Unpacking {
    Damaged,
    TooLarge,
}

fn checksum(data: &[u8]) -> [u8; 4] {
    mz_adler32_oxide(1, data).to_be_bytes()
}

pub fn pack(data: &[u8]) -> Vec<u8> {
    let mut compressor = CompressorOxide::new(create_comp_flags_from_zip_params(6, 0, 0));
    // The library has no dictionaries, but compressing one first and dropping the output comes to the same.
    compress_to_output(&mut compressor, DICTIONARY, TDEFLFlush::Sync, |_| true);
    let mut packed = Vec::new();
    compress_to_output(&mut compressor, data, TDEFLFlush::Finish, |bytes| {
        packed.extend_from_slice(bytes);
        true
    });
    packed.extend(checksum(data));
    packed
}

pub fn unpack(packed: &[u8], most_bytes: usize) -> Result<Vec<u8>, Unpacking> {
    let (stream, expected) = packed.split_last_chunk().ok_or(Unpacking::Damaged)?;
    // The dictionary goes first, as a stored block: a header byte, its length, and that length inverted.
    let length = DICTIONARY.len() as u16;
    let whole = [&[0][..], &length.to_le_bytes(), &(!length).to_le_bytes(), DICTIONARY, stream].concat();
    let mut data = decompress_to_vec_with_limit(&whole, DICTIONARY.len() + most_bytes).map_err(|fault| {
        if fault.status == TINFLStatus::HasMoreOutput { Unpacking::TooLarge } else { Unpacking::Damaged }
    })?;
    data.drain(..DICTIONARY.len());
    if checksum(&data) == *expected { Ok(data) } else { Err(Unpacking::Damaged) }
}
