//! Leads as a bar chart.

const LEFT: f64 = 220.0;
const WIDEST: f64 = 440.0;
const TOP: usize = 48;
const ROW: usize = 30;

/// A bar for each operation.
pub fn svg(leads: &[(&str, f64)]) -> String {
    let unit = WIDEST / leads.iter().map(|(_, lead)| *lead).fold(1.0, f64::max);
    let bars = leads.iter().enumerate().map(|(row, (operation, lead))| {
        let (top, width) = (TOP + row * ROW, lead * unit);
        let (label, figure, baseline) = (LEFT - 10.0, LEFT + width + 8.0, top + 16);
        let operation = operation.replace('`', "");
        format!(
            r##"<text x="{label}" y="{baseline}" text-anchor="end">{operation}</text>
<rect x="{LEFT}" y="{top}" width="{width:.1}" height="22" rx="2" fill="#c8551b"/>
<text x="{figure:.1}" y="{baseline}" font-weight="bold">{lead:.1}×</text>
"##
        )
    });
    let (bars, bottom, peer) = (bars.collect::<String>(), TOP + leads.len() * ROW, LEFT + unit);
    let (height, caption) = (bottom + 28, bottom + 16);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 730 {height}" width="730" font-family="sans-serif" font-size="14" fill="#222">
<rect width="730" height="{height}" rx="6" fill="#fff"/>
<text x="16" y="28" font-weight="bold">Speed of rs-hpp over the fastest of prost, buffa and upb, mean of varied traffic</text>
{bars}<path d="M{peer:.1} {TOP}V{bottom}" stroke="#222" stroke-dasharray="3 3"/>
<text x="{peer:.1}" y="{caption}" text-anchor="middle" font-size="12">fastest peer</text>
</svg>
"##
    )
}
