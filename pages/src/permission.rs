//! Where native code may run.
//!
//! Trying is not always safe: some systems let a page be made executable, and kill the process that runs it. So this
//! lists the systems that either run the page or say no with an error, and all others interpret.

/// Whether it is safe to ask for executable memory. The answer to that may still be no.
pub fn allows_native_code() -> bool {
    cfg_select! {
        any(target_os = "linux", target_os = "android", target_os = "freebsd", windows) => true,
        target_os = "macos" => signing_status().is_some_and(runs_unsigned_pages),
        _ => false,
    }
}

/// The kernel's code-signing flags for this process.
#[cfg(target_os = "macos")]
fn signing_status() -> Option<u32> {
    type Csops = unsafe extern "C" fn(libc::pid_t, u32, *mut u32, usize) -> libc::c_int;
    const CS_OPS_STATUS: u32 = 0;
    static STATUS: std::sync::OnceLock<Option<u32>> = std::sync::OnceLock::new();
    // SAFETY: `csops` has this type, and writes no more than the size that it is given. It is in no public header, so
    // it is looked up and not linked.
    *STATUS.get_or_init(|| unsafe {
        let found = libc::dlsym(libc::RTLD_DEFAULT, c"csops".as_ptr());
        let (csops, mut status) = (std::mem::transmute::<*mut libc::c_void, Option<Csops>>(found)?, 0);
        (csops(libc::getpid(), CS_OPS_STATUS, &raw mut status, size_of::<u32>()) == 0).then_some(status)
    })
}

/// Entitlements can lift the hardened runtime's ban, but these flags don't show them.
#[cfg(target_os = "macos")]
fn runs_unsigned_pages(status: u32) -> bool {
    const CS_ENFORCEMENT: u32 = 0x1000;
    const CS_RUNTIME: u32 = 0x1_0000;
    status & (CS_ENFORCEMENT | CS_RUNTIME) == 0
}
