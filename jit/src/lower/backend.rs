//! Runs Cranelift, and puts its code in executable memory.

use cranelift_codegen::ir::types;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::Module;

use super::{Job, Lowering, signature};

/// Executable memory, freed when dropped.
pub struct MachineCode {
    module: Option<JITModule>,
    pub entry: usize,
    pub bytes: usize,
    /// The machine stack that one activation takes.
    pub frame_bytes: usize,
}

impl Drop for MachineCode {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: its owner drops it only when it isn't running and nothing will call it.
            unsafe { module.free_memory() };
        }
    }
}

pub struct Backend {
    isa: OwnedTargetIsa,
    context: cranelift_codegen::Context,
    builder: FunctionBuilderContext,
}

impl Backend {
    pub fn new() -> Option<Backend> {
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
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        Some(Backend { isa, context: cranelift_codegen::Context::new(), builder: FunctionBuilderContext::new() })
    }

    pub fn compile(&mut self, job: &Job) -> Result<MachineCode, String> {
        self.context.clear();
        self.context.func.signature = signature(self.isa.default_call_conv(), &[types::I64; 3], &[types::I64; 2]);
        let builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder);
        Lowering::new(builder, job).run().finalize(self.isa.frontend_config());

        let module = JITModule::new(JITBuilder::with_isa(self.isa.clone(), cranelift_module::default_libcall_names()));
        let mut code = MachineCode { module: Some(module), entry: 0, bytes: 0, frame_bytes: 0 };
        let module = code.module.as_mut().ok_or("no module")?;
        let describe = |error| format!("{error:?}");
        let function = module.declare_anonymous_function(&self.context.func.signature).map_err(describe)?;
        module.define_function(function, &mut self.context).map_err(describe)?;
        module.finalize_definitions().map_err(describe)?;
        code.entry = module.get_finalized_function(function).expose_provenance();
        let compiled = self.context.compiled_code().ok_or("no code")?;
        // The return address and the frame pointer come on top of the frame itself.
        code.frame_bytes =
            compiled.buffer.frame_layout().map_or(1024, |layout| layout.frame_to_fp_offset as usize) + 16;
        code.bytes = compiled.code_buffer().len();
        Ok(code)
    }
}
