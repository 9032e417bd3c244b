//! Where the system denies executable memory, from the start or later on, scripts run interpreted.
#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

use keelback::{Program, Tier, Vm};

const SOURCE: &str = "
def first(count):
    return sum(i * i for i in range(count))

def second(count):
    total = 0
    for i in range(count):
        total += first(i)
    return total
";

/// From now on, this thread's `mmap` and `mprotect` fail when they ask for `PROT_EXEC`.
fn deny_executable_memory() {
    use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W, seccomp_data};
    let step = |code: u32, k: u32, jt, jf| libc::sock_filter { code: code as u16, jt, jf, k };
    let protection = std::mem::offset_of!(seccomp_data, args) + 2 * size_of::<u64>();
    let mut filter = [
        step(BPF_LD | BPF_W | BPF_ABS, std::mem::offset_of!(seccomp_data, nr) as u32, 0, 0),
        step(BPF_JMP | BPF_JEQ, libc::SYS_mmap as u32, 1, 0),
        step(BPF_JMP | BPF_JEQ, libc::SYS_mprotect as u32, 0, 3),
        step(BPF_LD | BPF_W | BPF_ABS, protection as u32, 0, 0),
        step(BPF_JMP | BPF_JSET, libc::PROT_EXEC as u32, 0, 1),
        step(BPF_RET, libc::SECCOMP_RET_ERRNO | libc::EACCES as u32, 0, 0),
        step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0, 0),
    ];
    let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
    // SAFETY: both calls get the arguments that they document, and the kernel copies the filter.
    unsafe {
        assert_eq!(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1u64, 0u64, 0u64, 0u64), 0);
        assert_eq!(libc::prctl(libc::PR_SET_SECCOMP, u64::from(libc::SECCOMP_MODE_FILTER), &raw const program), 0);
    }
}

fn loaded_vm() -> Vm {
    let mut vm = Vm::builder(&Program::compile(SOURCE, "hot.py").unwrap()).tier(Tier::Jit).build().unwrap();
    vm.run().unwrap();
    vm
}

#[test]
fn denied_from_the_start() {
    let test = || {
        deny_executable_memory();
        let mut vm = loaded_vm();
        assert_eq!(vm.call::<i64>("second", (20,)).unwrap(), 10_830);
        assert_eq!(vm.stats().jit_compiled, 0);
    };
    std::thread::spawn(test).join().unwrap();
}

#[test]
fn denied_once_there_is_native_code() {
    let test = || {
        let mut vm = loaded_vm();
        assert_eq!(vm.call::<i64>("first", (10,)).unwrap(), 285);
        let compiled = vm.stats().jit_compiled;
        assert!(compiled > 0);
        deny_executable_memory();
        assert_eq!(vm.call::<i64>("second", (20,)).unwrap(), 10_830);
        assert_eq!(vm.stats().jit_compiled, compiled);
    };
    std::thread::spawn(test).join().unwrap();
}
