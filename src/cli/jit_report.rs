//! The command's use of the JIT, and its reports on it.

use std::fs::File;
use std::io::Write;

use keelback::VmBuilder;

use crate::arguments::Run;
use crate::{Failure, complain};

pub fn configure(builder: VmBuilder, arguments: &Run) -> Result<VmBuilder, Failure> {
    let builder = builder.background_compilation(true);
    if !arguments.explain_jit && !arguments.perf_map {
        return Ok(builder);
    }
    // perf looks for the map under this very name.
    let path = format!("/tmp/perf-{}.map", std::process::id());
    let map = arguments
        .perf_map
        .then(|| std::fs::remove_file(&path).or(Ok(())).and_then(|()| File::create_new(&path)))
        .transpose();
    let (mut map, explain) =
        (map.map_err(|error| Failure::Usage(format!("can't write {path}: {error}")))?, arguments.explain_jit);
    Ok(builder.jit_observer(move |event| {
        if let Some((map, (address, bytes))) = map.as_mut().zip(event.code) {
            let _ = writeln!(map, "{address:x} {bytes:x} {}", event.place);
        }
        if explain {
            complain(&format!("jit: {} {}", event.place, event.what));
        }
    }))
}
