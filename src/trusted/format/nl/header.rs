//! The ten lines of text that start every `.nl` file.

use std::ops::Range;

use crate::trusted::format::AmplHeader;
use crate::trusted::format::error::{Fault, Quoted, refuse};

pub(super) const LINES: usize = 10;

pub(super) struct Header {
    pub ampl: AmplHeader,
    pub big_endian: bool,
    pub integers: [Range<usize>; 4],
    pub binaries: Range<usize>,
    pub jacobian_entries: usize,
    pub gradient_entries: usize,
    pub defined_variables: usize,
    /// Its length in bytes.
    pub length: usize,
}

impl Header {
    pub fn parse(file: &[u8]) -> Result<Self, Fault> {
        let mut lines = Vec::with_capacity(LINES);
        let mut length = 0;
        for (index, line) in file.split_inclusive(|byte| *byte == b'\n').enumerate() {
            length += line.len();
            let content = line.split(|byte| *byte == b'#').next().unwrap_or_default().trim_ascii();
            if !content.is_empty() {
                lines.push((index + 1, String::from_utf8_lossy(content)));
            }
            if lines.len() == LINES {
                break;
            }
        }
        if lines.len() < LINES {
            refuse!("the file ends within the {LINES} lines of an .nl header: it may be truncated");
        }
        let (binary, options, vbtol) = first_line(&lines[0].1).map_err(|fault| fault.at(lines[0].0))?;
        let row = |index: usize, least: usize| {
            counts(&lines[index].1, least, file.len()).map_err(|fault| fault.at(lines[index].0))
        };
        let [variables, constraints, objectives, _, _, logical] = row(1, 3)?;
        row(2, 2)?;
        let [in_constraints, in_objectives, in_both, ..] = row(4, 3)?;
        let [_, functions, arithmetic, ..] = row(5, 2)?;
        let [binary_count, integer_count, of_both, of_constraints, of_objectives, _] = row(6, 5)?;
        let [jacobian_entries, gradient_entries, ..] = row(7, 2)?;
        let unsupported = [(logical, 1, "logical constraints"), (functions, 5, "imported functions")];
        if let Some((_, index, what)) = unsupported.iter().find(|(count, ..)| *count > 0) {
            return Err(Fault::from(format!("{what} are not supported")).at(lines[*index].0));
        }
        if binary && arithmetic > 2 {
            refuse!("the file's numbers are not IEEE doubles");
        }
        // The variables come in groups, and each group has its integers last.
        let nonlinear = in_constraints.max(in_objectives);
        let fits = of_both <= in_both
            && in_both + of_constraints <= in_constraints
            && in_constraints + of_objectives <= nonlinear
            && nonlinear + binary_count + integer_count <= variables;
        if !fits {
            return Err(Fault::from("the header's counts of variables contradict each other").at(lines[6].0));
        }
        let last = |count: usize, end: usize| end - count..end;
        Ok(Self {
            ampl: AmplHeader { binary, options, vbtol, variables, constraints, objectives },
            big_endian: arithmetic == 2,
            integers: [
                last(of_both, in_both),
                last(of_constraints, in_constraints),
                last(of_objectives, nonlinear),
                last(binary_count + integer_count, variables),
            ],
            binaries: last(binary_count, variables - integer_count),
            jacobian_entries,
            gradient_entries,
            defined_variables: row(9, 5)?.iter().sum(),
            length,
        })
    }
}

fn first_line(line: &str) -> Result<(bool, Vec<i64>, Option<f64>), Fault> {
    let malformed =
        || Fault::from(format!("expected the start of an .nl file, such as `g3 1 1 0`, found {}", Quoted(line)));
    let mut fields = line.strip_prefix(['g', 'b']).ok_or_else(malformed)?.split_ascii_whitespace();
    let count = fields.next().map_or(Ok(0), str::parse).map_err(|_| malformed())?;
    let options: Vec<i64> =
        fields.by_ref().take(count).map(str::parse).collect::<Result<_, _>>().map_err(|_| malformed())?;
    let vbtol = fields.next().filter(|_| options.get(1) == Some(&3)).and_then(|field| field.parse().ok());
    Ok((line.starts_with('b'), options, vbtol))
}

/// The counts on a line, which has at least `least`. Each thing counted takes a byte, so none exceeds `file_size`.
fn counts(line: &str, least: usize, file_size: usize) -> Result<[usize; 6], Fault> {
    let mut counts = [0; 6];
    for (count, field) in counts.iter_mut().zip(line.split_ascii_whitespace()) {
        *count = field.parse().map_err(|_| format!("expected a count, found {}", Quoted(field)))?;
        if *count > file_size {
            refuse!("the header claims {count} items, but the file has only {file_size} bytes: it may be truncated");
        }
    }
    if line.split_ascii_whitespace().count() < least {
        refuse!("expected {least} counts, found {}", Quoted(line));
    }
    Ok(counts)
}
