//! CPLEX: XML, with a `header` and a `variable` element for each value.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::listing::{Listing, cut_short};
use crate::trusted::format::error::{Fault, refuse};

pub fn read(text: &str, listing: &mut Listing) -> Result<(), Fault> {
    listing.solver = Some("CPLEX");
    let mut reader = Reader::from_str(text);
    let has_point = read_first_solution(&mut reader, listing).map_err(|fault| {
        let read = text.bytes().take(reader.buffer_position() as usize);
        fault.at(read.filter(|byte| *byte == b'\n').count() + 1)
    })?;
    if text.matches("</CPLEXSolution>").nth(1).is_some() {
        listing.warnings.note("the file has several solutions, and only the first is read");
    }
    if has_point { Ok(()) } else { Err(listing.no_point()) }
}

/// Returns whether it has any value.
fn read_first_solution(reader: &mut Reader<&[u8]>, listing: &mut Listing) -> Result<bool, Fault> {
    let (mut has_begun, mut has_point) = (false, false);
    loop {
        match reader.read_event().map_err(bad_xml)? {
            Event::Start(element) | Event::Empty(element) => match element.name().as_ref() {
                b"CPLEXSolution" => has_begun = true,
                b"header" => {
                    listing.state_status(&attribute(&element, "solutionStatusString")?.unwrap_or_default());
                    listing.state_objective(&attribute(&element, "objectiveValue")?.unwrap_or_default());
                }
                b"variable" => {
                    let pair = attribute(&element, "name")?.zip(attribute(&element, "value")?);
                    let (name, value) = pair.ok_or("a variable needs a name and a value")?;
                    listing.give(&name, &value)?;
                    has_point = true;
                }
                _ => {}
            },
            Event::End(element) if element.name().as_ref() == b"CPLEXSolution" => return Ok(has_point),
            Event::Eof if has_begun => return Err(cut_short()),
            Event::Eof => refuse!("the XML has no CPLEXSolution"),
            _ => {}
        }
    }
}

fn attribute<'a>(element: &'a BytesStart, name: &str) -> Result<Option<Cow<'a, str>>, Fault> {
    let found = element.try_get_attribute(name).map_err(bad_xml)?;
    found.map(|attribute| attribute.unescape_value().map_err(bad_xml)).transpose()
}

fn bad_xml(cause: impl std::fmt::Display) -> Fault {
    format!("the XML is damaged or cut short: {cause}").into()
}
