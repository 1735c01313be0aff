//! Files as people save them give the clean file's model, or a message.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use surebound::Model;

use crate::{meaning, nl, read, refused, warned};

const MPS: &str =
    "* plan\nNAME plan\nROWS\n N f\n G c\nCOLUMNS\n bière f 1.5 c 2\nRHS\n R c 30\nBOUNDS\n UP B bière 40\nENDATA\n";
const LP: &str = "\\ plan\nMinimize\n f: 1.5 bière\nSubject To\n c: 2 bière >= 30\nBounds\n bière <= 40\nEnd\n";
const MOD: &str = "# plan\nvar bière >= 0, <= 40;\nminimize f: 1.5*bière;\nsubject to c: 2*bière >= 30;\n";
const MEANING: &str = "var bière >= 0, <= 40; minimize obj: 1.5*bière; c: 2*bière >= 30;";

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::best());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    for clean in [MPS, LP, MOD] {
        let marked = format!("\u{feff}{clean}");
        let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
        let latin1: Vec<u8> = clean.chars().map(|c| c as u8).collect();
        warned(&latin1, &["Windows-1252"]);
        let (start, rest) = clean.as_bytes().split_at(20);
        let bytes = [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            latin1,
            gzip(marked.as_bytes()),
            [gzip(start), gzip(rest)].concat(),
        ];
        let texts = [
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', "  \n\n"),
            clean.replace(' ', "\t"),
            clean.replace(' ', "\u{a0}"),
            format!("\n\n{}", clean.trim_end()),
            format!("{clean}\x1a"),
            marked,
        ];
        for file in bytes.into_iter().chain(texts.map(String::into_bytes)) {
            assert_eq!(meaning(&file), MEANING, "{}", file.escape_ascii());
        }
        for case in [str::to_lowercase, str::to_uppercase] {
            assert_eq!(meaning(case(clean)).to_lowercase(), MEANING);
        }
    }
}

#[test]
fn the_contents_decide_the_format() {
    for file in [MPS, LP, MOD, &nl::text(), "minimize f: 1;"] {
        for name in ["m", "m.txt", "m.mps", "m.LP", "m.nl.gz", "m.mod"] {
            assert_eq!(Model::read_bytes(file.as_bytes(), name, None).unwrap().format, read(file).format);
        }
    }
    refused("", "empty");
    refused("<html>", "does not start like");
    refused(format!("\x1b[32m{LP}"), "escape codes");
    refused(b"BZh91AY&SY", "bzip2");
    refused(b"\xff\xfe\0\0N\0\0\0", "UTF-32");
    refused(MPS.replace("RHS", "\0\0\0"), ":8: the file has a zero byte");
}

#[test]
fn a_truncated_file_is_never_read_in_silence() {
    let texts = [MPS, LP, &nl::text()].map(|text| text.trim_end().as_bytes().to_vec());
    for file in texts.into_iter().chain([nl::binary(false), gzip(MOD.as_bytes())]) {
        for length in 0..file.len() {
            if let Ok(parsed) = Model::read_bytes(&file[..length], "test", None) {
                assert!(parsed.warnings.iter().any(|warning| warning.contains("truncated")), "{length} bytes");
            }
        }
    }
}

#[test]
fn nesting_up_to_the_limit_needs_no_stack() {
    let depth = surebound::trusted::format::limits::MAX_DEPTH;
    let file = format!("var x; minimize f: {}x{};", "sin(".repeat(depth), ")".repeat(depth));
    let small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let written = small_stack.spawn(|| meaning(meaning(file))).unwrap().join().unwrap();
    assert_eq!(written.matches("sin(").count(), depth);
}
