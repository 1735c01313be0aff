//! The five ways in which a solve can end.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The gap between the bounds is closed.
    Optimal,
    /// It is proved that no point is feasible.
    Infeasible,
    /// It is proved that feasible points improve without end.
    Unbounded,
    /// A limit or a signal stopped the search. The bounds are true.
    Limit,
    /// The search cannot close the gap. The bounds are true, and the note says what is in the way.
    Unresolved,
}

impl Status {
    pub(crate) const ALL: [Self; 5] = [Self::Optimal, Self::Infeasible, Self::Unbounded, Self::Limit, Self::Unresolved];

    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Limit => "limit",
            Self::Unresolved => "unresolved",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

impl Serialize for Status {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.word())
    }
}

impl<'de> Deserialize<'de> for Status {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let word = String::deserialize(deserializer)?;
        let status = Self::ALL.into_iter().find(|status| status.word() == word);
        status.ok_or_else(|| de::Error::custom(format!("unknown status {word:?}")))
    }
}
