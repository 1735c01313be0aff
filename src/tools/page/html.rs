//! The pieces of the page. All text is escaped on its way in.

/// An SVG picture, and what it shows.
pub struct Figure {
    pub svg: String,
    pub caption: String,
}

/// One cell of a table.
pub enum Cell {
    Text(String),
    /// What is shown, and the number to sort by.
    Number(String, f64),
    /// A count that should be zero.
    Alarm(u64),
}

impl Cell {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    pub fn count(count: impl TryInto<u64>) -> Self {
        let count = count.try_into().unwrap_or(u64::MAX);
        Self::Number(count.to_string(), count as f64)
    }

    /// Empty if there is no value.
    pub fn number(value: Option<f64>, spell: impl Fn(f64) -> String) -> Self {
        value.map_or(Self::text(""), |value| Self::Number(spell(value), value))
    }

    fn render(&self) -> String {
        let number = |class, text: &str, key: f64| {
            format!("<td class=\"{class}\" data-key=\"{:e}\">{}</td>", key.clamp(f64::MIN, f64::MAX), escape(text))
        };
        match self {
            Self::Text(text) => format!("<td>{}</td>", escape(text)),
            Self::Number(text, key) => number("number", text, *key),
            Self::Alarm(0) => number("number", "0", 0.0),
            Self::Alarm(count) => number("number alarm", &count.to_string(), *count as f64),
        }
    }
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn paragraph(text: &str) -> String {
    format!("<p>{}</p>", escape(text))
}

/// A section with a sortable table; nothing if there are no rows.
pub fn table(title: &str, about: &str, headings: &[&str], rows: impl Iterator<Item = Vec<Cell>>) -> String {
    let rows: String =
        rows.map(|row| format!("<tr>{}</tr>\n", row.iter().map(Cell::render).collect::<String>())).collect();
    if rows.is_empty() {
        return rows;
    }
    let headings: String = headings.iter().map(|text| format!("<th><button>{}</button></th>", escape(text))).collect();
    let (id, title, about) = (escape(&title.to_lowercase().replace(' ', "-")), escape(title), paragraph(about));
    format!(
        "<h2>{title}</h2>{about}<div class=\"scroll\"><table id=\"{id}\">\
        <thead><tr>{headings}</tr></thead><tbody>\n{rows}</tbody></table></div>"
    )
}

pub fn gallery<'a>(figures: impl Iterator<Item = &'a Figure>) -> String {
    let figure = |Figure { svg, caption }: &Figure| {
        format!("<figure>{svg}<figcaption>{}</figcaption></figure>", escape(caption))
    };
    format!("<div class=\"gallery\">{}</div>", figures.map(figure).collect::<String>())
}

pub fn page(title: &str, body: &str) -> String {
    let (title, style, script) = (escape(title), include_str!("page.css"), include_str!("sort.js"));
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\
        <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
        <title>{title}</title><style>{style}</style></head>\n\
        <body><h1>{title}</h1>\n{body}\n<script>{script}</script></body></html>\n"
    )
}
