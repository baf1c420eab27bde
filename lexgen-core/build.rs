//! Tells the code whether it is optimized. If not, a plain walk is twice as fast as the lanes.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(lanes, optimized)");
    if env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimized");
        if env::var_os("CARGO_FEATURE_LANES").is_some() {
            println!("cargo::rustc-cfg=lanes");
        }
    }
}
