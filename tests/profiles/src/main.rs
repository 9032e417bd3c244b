//! Runs each loop of `tests/guards/handlers.rs` on a small stack. It is no `#[test]`, because tests always unwind.

#[path = "../../common/printed.rs"]
mod printed;
#[path = "../../common/stack.rs"]
mod stack;

use keelback::{Program, Vm};

const LOOPS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/loops.rs"));

fn main() {
    for &(statement, image) in LOOPS {
        // An overflow aborts, so the last line says which it was.
        println!("{statement:?}");
        let output = printed::Printed::default();
        stack::on_a_small_stack(|| Vm::builder(&Program::from_image(image)?).output(output.clone()).build()?.run())
            .unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(output.take(), "done\n");
    }
}
