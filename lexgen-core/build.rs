//! Leaves the lanes out of an unoptimized build, in which a plain walk is twice as fast.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(lanes)");
    let is_optimized = env::var("OPT_LEVEL").is_ok_and(|level| level != "0");
    if is_optimized && env::var_os("CARGO_FEATURE_LANES").is_some() {
        println!("cargo::rustc-cfg=lanes");
    }
}
