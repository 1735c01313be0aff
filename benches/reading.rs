//! Reading and setting up a model of one and of ten million nonzeros, beside HiGHS's reader.
//!
//! `cargo bench --bench reading`. Each file is read once, since one run takes seconds.

use std::ffi::CString;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use surebound::trusted::model::Problem;
use surebound::{Format, Model};

const PER_COLUMN: usize = 10;

/// A random covering LP with twice as many columns as rows.
fn write_mps(path: &Path, nonzeros: usize) -> io::Result<()> {
    let (mut file, mut rng) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(1));
    let (columns, band) = (nonzeros / PER_COLUMN, nonzeros / PER_COLUMN / 2 / PER_COLUMN);
    writeln!(file, "NAME          random\nROWS\n N  cost")?;
    (0..band * PER_COLUMN).try_for_each(|row| writeln!(file, " G  r{row}"))?;
    writeln!(file, "COLUMNS")?;
    for column in 0..columns {
        writeln!(file, "    x{column:<7}  cost      {}", rng.u32(1..1000))?;
        for row in (0..PER_COLUMN).map(|k| k * band) {
            writeln!(file, "    x{column:<7}  r{:<7}  {:.4}", row + rng.usize(..band), 1.0 + 99.0 * rng.f64())?;
        }
    }
    writeln!(file, "RHS")?;
    (0..band * PER_COLUMN).try_for_each(|row| writeln!(file, "    rhs       r{row:<7}  {}", rng.u32(1..100)))?;
    writeln!(file, "ENDATA")?;
    file.flush()
}

/// The result, and this thread's CPU seconds where Linux tells them, or else the seconds that passed.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let cpu = || fs::read_to_string("/proc/thread-self/schedstat").ok()?.split(' ').next()?.parse::<f64>().ok();
    let (started, before) = (Instant::now(), cpu());
    let result = work();
    (result, cpu().zip(before).map_or(started.elapsed().as_secs_f64(), |(after, before)| (after - before) * 1e-9))
}

fn highs_seconds(path: &Path, nonzeros: usize) -> f64 {
    let path = CString::new(path.to_str().expect("the path is UTF-8")).expect("the path has no zero byte");
    // SAFETY: the instance is used only between its creation and its destruction, and both strings outlive the calls.
    unsafe {
        let highs = highs_sys::Highs_create();
        highs_sys::Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
        let (_, seconds) = timed(|| highs_sys::Highs_readModel(highs, path.as_ptr()));
        assert_eq!(highs_sys::Highs_getNumNz(highs) as usize, nonzeros);
        highs_sys::Highs_destroy(highs);
        seconds
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `cargo test --all-targets` runs this too, without the flag.
    let sizes = if std::env::args().any(|flag| flag == "--bench") { [1_000_000, 10_000_000] } else { [1_000, 10_000] };
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("random.mps");
    println!("| nonzeros | HiGHS reads MPS | MPS | LP | .mod | set-up |\n|---|---|---|---|---|---|");
    for nonzeros in sizes {
        write_mps(&path, nonzeros)?;
        let highs = highs_seconds(&path, nonzeros);
        let (parsed, mps) = timed(|| Model::read(&path));
        let model = parsed?.model;
        let (problem, set_up) = timed(|| Problem::new(&model));
        assert_eq!(problem.rows.iter().map(|row| row.entries.len()).sum::<usize>(), nonzeros);
        drop(problem);
        print!("| {nonzeros} | {highs:.2} s | {mps:.2} s |");
        for format in [Format::Lp, Format::Mod] {
            fs::write(&path, model.export(format)?.text)?;
            let (parsed, seconds) = timed(|| Model::read(&path));
            assert_eq!(parsed?.model.constraint_count(), model.constraint_count());
            print!(" {seconds:.2} s |");
        }
        println!(" {set_up:.2} s |");
    }
    Ok(())
}
