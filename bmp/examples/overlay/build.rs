fn main() -> Result<(), Box<dyn std::error::Error>> {
    bmp_codegen::build_overlay(&["acme.yaml"], "acme.rs")
}
