//! As much of wasm-bindgen's command line as a build for the web needs. The whole of it takes far longer to compile.

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--version"] => println!("wasm-bindgen {}", env!("CARGO_PKG_VERSION")),
        [wasm, "--target", "web", "--out-dir", folder] => {
            Bindgen::new()
                .input_path(wasm)
                .web(true)?
                .typescript(true)
                .omit_default_module_path(false)
                .generate(folder)?;
        }
        _ => return Err("usage: wasm-bindgen FILE --target web --out-dir FOLDER".into()),
    }
    Ok(())
}
