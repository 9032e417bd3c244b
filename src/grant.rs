//! What a script may reach only if the host says so.

use std::hash::{BuildHasher, RandomState};
use std::time::{Instant, SystemTime};

use keelback_interp::host::Clock;

/// A module that exists only when it is granted, both to the compiler and to the VM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Grant {
    /// `time`: the system's clocks, and sleeping.
    Time,
    /// `random`: pseudo-random numbers, seeded unpredictably unless the script gives a seed.
    Random,
}

/// The grants that were made.
#[derive(Clone, Copy, Default)]
pub(crate) struct Grants {
    /// Where the monotonic clock starts.
    time: Option<Instant>,
    random: bool,
}

impl Grants {
    pub fn add(&mut self, grant: Grant) {
        match grant {
            Grant::Time => self.time = Some(Instant::now()),
            Grant::Random => self.random = true,
        }
    }

    /// The modules that were not granted.
    #[cfg(feature = "compiler")]
    pub fn withheld(self) -> Vec<&'static str> {
        [self.time.is_none().then_some("time"), (!self.random).then_some("random")].into_iter().flatten().collect()
    }

    pub fn clock(self, clock: Clock) -> Option<i64> {
        let start = self.time?;
        Some(
            match clock {
                Clock::Monotonic => start.elapsed(),
                Clock::Wall => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
            }
            .as_nanos() as i64,
        )
    }

    /// The standard library keys each of its hashers from the operating system's randomness.
    pub fn entropy(self) -> Option<u64> {
        self.random.then(|| RandomState::new().hash_one(()))
    }
}
