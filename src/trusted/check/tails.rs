//! The steps `tail` and `largest`: arithmetic on bounds that are functions of one parameter.

use super::scene::Scene;
use super::words::{Tested, Words, expected, parse_end, parse_index, parse_interval, read_findings, require};
use crate::trusted::model::{Band, Bands, Cover, Exponential};
use crate::trusted::number::Interval;
use crate::trusted::proof::{Findings, TAILS};

/// How deep the cases of a region may nest.
const DEEPEST: usize = 100;

impl Scene<'_> {
    pub fn tails(&self, keyword: &str, words: &mut Words) -> Tested<Findings> {
        let columns = self.tree.bounds.len();
        let cover = if keyword == "tail" {
            let cover = Cover::Tail(words.index(columns)?, words.one_of(&TAILS, "a kind of tail")?);
            words.colon().map(|()| cover)?
        } else {
            let radius = words.double()?;
            Cover::Largest(words.group().map(|word| parse_index(word, columns)).collect::<Tested<_>>()?, radius)
        };
        let mut bounds = vec![Interval::ENTIRE; columns];
        for word in words.group() {
            let end = parse_end(word, columns)?;
            require(self.tree.implies(end), "the box is not within the scope")?;
            bounds[end.column] = bounds[end.column].intersect(end.range());
        }
        let findings = read_findings(words, columns)?;

        let mut left: Option<Vec<(usize, Interval)>> = None;
        for given in cover.regions(&bounds, self.formulation.operations().ops).ok_or("the box has no such tail")? {
            self.formulation.read_all(1)?;
            let mut bands = Bands::of_box(&bounds);
            given.into_iter().for_each(|(column, band)| _ = bands.confine(column, band));
            self.trace(&mut bands, words, 0)?;
            if !bands.is_empty() {
                let hulls = left.get_or_insert_with(|| bands.hulls().iter().copied().enumerate().collect());
                hulls.iter_mut().zip(bands.hulls()).for_each(|((_, hull), range)| *hull = hull.hull(*range));
            }
        }
        if let Cover::Largest(mut columns, radius) = cover {
            require(left.is_none(), "a region is not empty")?;
            columns.sort_unstable();
            left = Some(columns.into_iter().map(|column| (column, Interval::new(-radius, radius))).collect());
        }
        self.confirm(&findings, left).map(|()| findings)
    }

    /// Takes the steps of one region, up to `done` or through its cases.
    fn trace(&self, bands: &mut Bands, words: &mut Words, depth: usize) -> Tested {
        let (columns, formulation) = (self.tree.bounds.len(), self.formulation);
        loop {
            let derived: Vec<(usize, Band)> = match words.word()? {
                "done" => return Ok(()),
                "cases" => return self.cases(bands, words, depth),
                "forward" => {
                    let column = words.name()?;
                    bands.images(formulation.op(column)?).map(|band| (column, band)).collect()
                }
                "backward" => {
                    let column = words.name()?;
                    let op = formulation.op(column)?;
                    let preimages = [false, true].into_iter().filter_map(|second| bands.preimage(op, column, second));
                    bands.reverses(op, column).chain(preimages).collect()
                }
                "row" => bands.by_row(&self.row(words.name()?)?),
                "rows" => bands.by_difference(&self.exact_row(words.name()?)?, &self.exact_row(words.name()?)?),
                other => return Err(expected("a step of a region", other)),
            };
            let mut group = words.group();
            while let Some(word) = group.next() {
                let (column, band) = (parse_index(word, columns)?, read_band(&mut group)?);
                if !bands.is_empty() {
                    let follows = derived.iter().any(|own| own.0 == column && own.1.is_subset(band));
                    follows.then_some(()).ok_or_else(|| format!("the band of column {column} does not follow"))?;
                    bands.confine(column, band);
                }
            }
        }
    }

    fn cases(&self, bands: &mut Bands, words: &mut Words, depth: usize) -> Tested {
        require(depth < DEEPEST, "the cases nest too deep")?;
        self.formulation.read_all(2)?;
        let column = words.index(self.tree.bounds.len())?;
        let at = Exponential { size: words.double()?, rate: words.double()? };
        for up in [false, true] {
            let mut side = bands.clone();
            side.confine(column, Band::side(at, up));
            self.trace(&mut side, words, depth + 1)?;
            require(side.is_empty(), "a side of the region is not empty")?;
        }
        bands.clear();
        Ok(())
    }
}

fn read_band<'a>(words: &mut impl Iterator<Item = &'a str>) -> Tested<Band> {
    let mut word = || words.next().ok_or("a band needs three words");
    Ok(Band::of_numbers([parse_curve(word()?)?, parse_curve(word()?)?], parse_interval(word()?)?))
}

/// Up to four numbers, parted by commas.
fn parse_curve(word: &str) -> Tested<[f64; 4]> {
    let mut numbers = [0.0; 4];
    for (place, part) in word.split(',').enumerate() {
        let number = part.parse().ok().filter(|number: &f64| !number.is_nan());
        *numbers.get_mut(place).ok_or_else(|| expected("a curve", word))? =
            number.ok_or_else(|| expected("a curve", word))?;
    }
    Ok(numbers)
}
