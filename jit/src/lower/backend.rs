//! Runs Cranelift, and puts its code in executable memory.

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, types};
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{FinalizedMachReloc, FinalizedRelocTarget};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use keelback_pages::Code;

use super::{Job, Lowering, libcalls, signature};
use crate::runtime::stubs;

/// Machine code that can run at any address.
pub struct Assembled {
    bytes: Vec<u8>,
    frame_bytes: usize,
}

/// Executable memory, freed when dropped. Its owner drops it only when it isn't running and nothing will call it.
pub struct MachineCode {
    _pages: Code,
    pub entry: usize,
    pub bytes: usize,
    /// The machine stack that one activation takes.
    pub frame_bytes: usize,
}

impl Assembled {
    /// None if the system has no executable memory to give.
    pub fn install(&self) -> Option<MachineCode> {
        let pages = Code::new(&self.bytes)?;
        Code::synchronise();
        Some(MachineCode {
            entry: pages.address(),
            bytes: self.bytes.len(),
            frame_bytes: self.frame_bytes,
            _pages: pages,
        })
    }
}

pub struct Backend {
    isa: OwnedTargetIsa,
    context: cranelift_codegen::Context,
    builder: FunctionBuilderContext,
}

impl Backend {
    pub fn new() -> Option<Backend> {
        Backend::for_processor(cranelift_native::builder().ok()?)
    }

    fn for_processor(processor: isa::Builder) -> Option<Backend> {
        let mut flags = settings::builder();
        let verify = if cfg!(debug_assertions) { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", "none"),
            ("enable_verifier", verify),
            ("is_pic", "false"),
            ("unwind_info", "false"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ] {
            flags.set(name, value).ok()?;
        }
        let isa = processor.finish(settings::Flags::new(flags)).ok()?;
        Some(Backend { isa, context: cranelift_codegen::Context::new(), builder: FunctionBuilderContext::new() })
    }

    pub fn compile(&mut self, job: &Job) -> Result<Assembled, String> {
        self.context.clear();
        self.context.func.signature = signature(stubs::convention(&*self.isa), &[types::I64; 4], &[types::I64; 2]);
        let builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder);
        Lowering::new(builder, job).run().finalize(self.isa.frontend_config());
        self.assemble()
    }

    fn assemble(&mut self) -> Result<Assembled, String> {
        let compiled = self.context.compile(&*self.isa, &mut ControlPlane::default());
        let compiled = compiled.map_err(|error| format!("{:?}", error.inner))?;
        let mut bytes = compiled.code_buffer().to_vec();
        for relocation in compiled.buffer.relocs() {
            relocate(&mut bytes, relocation).ok_or_else(|| format!("can't link {relocation:?}"))?;
        }
        let frame = compiled.buffer.frame_layout().ok_or("the frame's size is unknown")?;
        // The return address and the frame pointer come on top of the frame itself.
        Ok(Assembled { bytes, frame_bytes: frame.frame_to_fp_offset as usize + 16 })
    }
}

/// All other calls are through addresses that the code holds as numbers.
fn relocate(code: &mut [u8], relocation: &FinalizedMachReloc) -> Option<()> {
    let (Reloc::Abs8, FinalizedRelocTarget::ExternalName(ExternalName::LibCall(libcall))) =
        (relocation.kind, &relocation.target)
    else {
        return None;
    };
    let address = (libcalls::address(*libcall)? as u64).wrapping_add_signed(relocation.addend);
    *code.get_mut(relocation.offset as usize..)?.first_chunk_mut()? = address.to_le_bytes();
    Some(())
}

#[cfg(test)]
mod tests {
    use cranelift_codegen::ir::{InstBuilder, Value};

    use super::*;

    /// What one instruction makes of some numbers, as doubles and as floats, with no optional feature of the processor.
    fn on_the_baseline(instruction: fn(&mut FunctionBuilder<'_>, Value) -> Value, expected: fn(f64) -> f64) {
        for is_narrow in [false, true] {
            let mut backend = Backend::for_processor(cranelift_native::builder_with_options(false).unwrap()).unwrap();
            backend.context.func.signature = signature(backend.isa.default_call_conv(), &[types::F64], &[types::F64]);
            let mut builder = FunctionBuilder::new(&mut backend.context.func, &mut backend.builder);
            let block = builder.create_block();
            builder.append_block_params_for_function_params(block);
            builder.switch_to_block(block);
            let argument = builder.block_params(block)[0];
            let argument = if is_narrow { builder.ins().fdemote(types::F32, argument) } else { argument };
            let result = instruction(&mut builder, argument);
            let result = if is_narrow { builder.ins().fpromote(types::F64, result) } else { result };
            builder.ins().return_(&[result]);
            builder.seal_all_blocks();
            builder.finalize(backend.isa.frontend_config());

            let code = backend.assemble().unwrap().install().unwrap();
            let libcalls = backend.context.compiled_code().unwrap().buffer.relocs().len();
            assert_eq!(libcalls, usize::from(cfg!(target_arch = "x86_64")));
            // SAFETY: it was compiled with this signature, and `code` outlives the calls.
            let function = unsafe { std::mem::transmute::<usize, extern "C" fn(f64) -> f64>(code.entry) };
            for number in [-2.5, -1.5, -0.25, 0.5, 1.75, 2.5, 1024.0] {
                assert_eq!(function(number).to_bits(), expected(number).to_bits(), "{number}");
            }
        }
    }

    #[test]
    fn libcalls_stand_in_for_missing_instructions() {
        on_the_baseline(|builder, x| builder.ins().floor(x), f64::floor);
        on_the_baseline(|builder, x| builder.ins().ceil(x), f64::ceil);
        on_the_baseline(|builder, x| builder.ins().trunc(x), f64::trunc);
        on_the_baseline(|builder, x| builder.ins().nearest(x), f64::round_ties_even);
        on_the_baseline(|builder, x| builder.ins().fma(x, x, x), |x| x * x + x);
    }
}
