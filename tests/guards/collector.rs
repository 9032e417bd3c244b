//! The collector's settings and roots.

use keelback::{Collector, CollectorMode, ErrorKind, Limits};

use crate::script::{each_built, heap};

const CHURN: &str = "keep = [[n] for n in range(5000)]\nfor n in range(40_000): garbage = (n, n)";

fn collections(change: fn(&mut Collector)) -> Vec<u64> {
    let mut collector = Collector::default();
    collector.first_threshold = 16 * 1024;
    change(&mut collector);
    let scripts = each_built(&format!("{CHURN}; keep[0] = garbage"), move |builder| builder.collector(collector));
    scripts.map(|mut script| script.run().map(|()| script.stats().collections).unwrap()).collect()
}

#[test]
fn each_setting_changes_the_pace() {
    let usual = collections(|_| {});
    let all = |counts: Vec<u64>, holds: fn(u64, u64) -> bool| counts.iter().zip(&usual).all(|(&a, &b)| holds(a, b));
    assert!(all(collections(|collector| collector.first_threshold = 8 << 20), |count, _| count == 0));
    assert!(all(collections(|collector| collector.growth_factor = 8.0), |count, usual| count < usual));
    assert!(all(collections(|collector| collector.max_threshold = 16 * 1024), |count, usual| count > 2 * usual));
}

#[test]
fn routine_collections_can_wait_for_frame_sync() {
    let collector = Collector::new(CollectorMode::FrameSync);
    for mut script in each_built(CHURN, move |builder| builder.collector(collector)) {
        assert!(!script.frame_sync());
        for frame in 0..3 {
            script.prints("");
            assert_eq!(script.stats().collections, frame);
            assert!(script.frame_sync() && !script.frame_sync());
        }
    }
    let source = format!("import runtime\nruntime.frame_sync()\n{CHURN}\nruntime.frame_sync()\nruntime.frame_sync()");
    for mut script in each_built(&source, move |builder| builder.collector(collector)) {
        script.prints("");
        assert_eq!(script.stats().collections, 1);
    }
}

#[test]
fn waiting_for_frame_sync_still_collects_rather_than_trap() {
    for (mode, fails) in [(CollectorMode::FrameSync, None), (CollectorMode::Arena, Some(ErrorKind::Memory))] {
        for mut script in
            each_built(CHURN, move |builder| builder.collector(Collector::new(mode)).limits(heap(1 << 20)))
        {
            assert_eq!(script.run().err().map(|error| error.kind()), fails);
            assert_eq!(script.stats().collections == 0, fails.is_some());
        }
    }
}

#[test]
fn whatever_waits_is_a_root() {
    let source = "
import runtime
def set_up():
    for_handler, for_timer = ['handler'], ['timer']
    runtime.on('x')(lambda value: print(for_handler, value))
    runtime.after(1, lambda extra: print(for_timer, extra), ['argument'])
    async def task(local):
        await runtime.sleep(2)
        runtime.emit('x', local)
    runtime.spawn(task(['task']))
set_up()
";
    for mut script in each_built(source, |builder| builder.limits(Limits::sandbox()).stress_collector(true)) {
        script.start().unwrap();
        script.collect();
        script.emit("x", "from the host").and_then(|()| script.drain()).unwrap();
        assert_eq!(script.printed(), "['handler'] from the host\n['timer'] ['argument']\n['handler'] ['task']\n");
    }
}
