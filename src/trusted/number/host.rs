//! The floating-point mode of the thread, which a calling program may have changed.

use std::marker::PhantomData;

/// While it lives, this thread rounds to nearest and keeps subnormal numbers, as every proof here
/// assumes. The caller's mode comes back on drop. Hold one on each thread that computes.
#[must_use]
pub struct DefaultFloatMode {
    saved: control::Word,
    this_thread_only: PhantomData<*const ()>,
}

impl DefaultFloatMode {
    /// Switches this thread to the IEEE 754 default mode.
    pub fn enter() -> Self {
        let saved = control::read();
        control::write(control::DEFAULT);
        Self { saved, this_thread_only: PhantomData }
    }

    /// Switches this thread to rounding upward with flush-to-zero, as a careless host might.
    #[doc(hidden)]
    pub fn hostile() -> Self {
        let guard = Self::enter();
        control::write(control::HOSTILE);
        guard
    }
}

impl Drop for DefaultFloatMode {
    fn drop(&mut self) {
        control::write(self.saved);
    }
}

#[cfg(target_arch = "x86_64")]
mod control {
    use std::arch::asm;

    pub type Word = u32;
    pub const DEFAULT: Word = 0x1f80;
    pub const HOSTILE: Word = 0xdfc0;

    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: stores MXCSR in a live local. Rust has no safe way to read the mode.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: `word` is a constant above or a value that `read` returned.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    pub type Word = u64;
    pub const DEFAULT: Word = 0;
    pub const HOSTILE: Word = 1 << 22 | 1 << 24;

    pub fn read() -> Word {
        let word;
        // SAFETY: reads FPCR. Rust has no safe way to read the mode.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: `word` is a constant above or a value that `read` returned.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}
