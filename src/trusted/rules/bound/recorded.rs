//! A bound on its way through a checkpoint.

use std::cmp::Ordering;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::CertifiedBound;
use crate::trusted::number::text::parse_rational;
use crate::trusted::number::{RationalExt, exact};

/// A [`CertifiedBound`] as text that loses nothing: a double such as `-1.5` or `inf`, or a fraction.
#[derive(Clone, Debug)]
pub(in crate::trusted) struct RecordedBound(CertifiedBound);

impl CertifiedBound {
    pub(in crate::trusted) fn record(self) -> RecordedBound {
        RecordedBound(self)
    }

    /// The only bound that is believed and not proved here. The caller must have it from a checkpoint
    /// whose checksum holds and whose fingerprint is that of the model in hand: an earlier run proved it.
    pub(in crate::trusted) fn from_checkpoint(recorded: &RecordedBound) -> Self {
        recorded.0.clone()
    }
}

impl RecordedBound {
    /// The bound, rounded down.
    pub fn value(&self) -> f64 {
        self.0.value
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        self.0.compare(&other.0)
    }

    /// A bound for the union of two branches.
    pub fn weakest(self, other: Self) -> Self {
        Self(self.0.weakest(other.0))
    }
}

impl Serialize for RecordedBound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0.exact {
            Some(value) => serializer.collect_str(&format_args!("{}/{}", value.numerator(), value.denominator())),
            None => serializer.collect_str(&format_args!("{:?}", self.0.value)),
        }
    }
}

impl<'de> Deserialize<'de> for RecordedBound {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let bound = match text.parse::<f64>() {
            Ok(value) => (!value.is_nan()).then_some(CertifiedBound { value, exact: None }),
            Err(_) if !text.contains('/') => None,
            Err(_) => parse_rational(&text).ok().map(|fraction| {
                let value = fraction.enclose().lo();
                CertifiedBound { value, exact: (exact(value).as_ref() != Some(&fraction)).then(|| Arc::new(fraction)) }
            }),
        };
        bound.map(Self).ok_or_else(|| de::Error::custom(format!("bad bound {text:?}")))
    }
}
