export const STYLE = `
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 76rem; margin: 0 auto; padding: 1rem 1rem 3rem; }
h1 { font-size: 1.8rem; line-height: 1.2; overflow-wrap: anywhere; }
h2 { font-size: 1.25rem; margin: 2.2rem 0 0.4rem; }
p, li { max-width: 52rem; overflow-wrap: break-word; }
ul { padding-left: 1.2rem; }
nav a { margin-right: 0.9rem; font-size: 0.9rem; color: #05609b; display: inline-block; }
.alert { background: #fff4e5; border-left: 4px solid #ee7733; padding: 0.1rem 0.8rem; margin: 1rem 0; overflow-wrap: anywhere; }
.alert p { margin: 0.5rem 0; }
.note { color: #555; font-size: 0.9rem; margin: 0.4rem 0; }
fieldset { border: 1px solid #ddd; border-radius: 4px; margin: 0.6rem 0; font-size: 0.9rem; min-width: 0; }
label { display: inline-block; margin-right: 0.8rem; }
select { font: inherit; max-width: 70vw; margin: 0.3rem 0 0.6rem; }
details { border-bottom: 1px solid #e2e2e2; }
details[open] { padding-bottom: 1.5rem; }
details h2 { font-size: 1.05rem; margin-top: 1.2rem; }
summary { cursor: pointer; padding: 0.35rem 0; }
details[open] summary { font-weight: 600; }
/* A shadow at the edge says that there is more to the right. */
.scroll { overflow-x: auto; background: linear-gradient(to left, #fff 40%, #fff0) right / 3rem 100% no-repeat local, linear-gradient(to left, #0003, #0000) right / 0.8rem 100% no-repeat scroll; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 0.92rem; white-space: nowrap; }
th, td { padding: 0.25rem 0.55rem; border-bottom: 1px solid #e2e2e2; vertical-align: top; }
th { border-bottom: 2px solid #999; vertical-align: bottom; }
th button { all: unset; cursor: pointer; white-space: normal; }
th button:focus-visible { outline: 2px solid #05609b; }
th button::after { content: '\\a0↕'; color: #999; }
th[aria-sort=ascending] button::after { content: '\\a0↑'; color: inherit; }
th[aria-sort=descending] button::after { content: '\\a0↓'; color: inherit; }
tbody tr:hover { background: #f5f5f5; }
.left { text-align: left; }
.right { text-align: right; }
.wraps { white-space: normal; min-width: 19rem; }
#claims table { font-size: 0.85rem; }
#claims td { padding-inline: 0.4rem; }
.good { color: #0b6630; font-weight: 600; }
.bad { color: #b3260a; font-weight: 700; }
.unsure { color: #8a5a00; font-weight: 600; }
.panels { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(32rem, 100%), 1fr)); gap: 1.2rem 2rem; }
figure { margin: 0; min-width: 0; max-width: 50rem; }
figcaption { font-weight: 600; font-size: 0.95rem; overflow-wrap: anywhere; }
div.chart { display: block; width: 100%; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2rem 1rem; font-size: 0.9rem; color: #444; }
dd { margin: 0; overflow-wrap: anywhere; }
#headlines { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(16rem, 100%), 1fr)); gap: 1rem; }
#headlines section { background: #f2f7fb; border-radius: 6px; padding: 0.8rem 1rem; min-width: 0; }
#headlines h2 { font-size: 0.95rem; color: #444; margin: 0; }
#headlines strong { font-size: 2rem; overflow-wrap: anywhere; }
#headlines p { margin: 0; }
.searchable input { font: inherit; padding: 0.3rem 0.5rem; width: 16rem; max-width: 60%; margin-right: 0.5rem; }
.searchable .scroll { max-height: min(28rem, 75vh); max-width: 50rem; overflow-y: auto; border: 1px solid #ddd; }
.searchable table { width: 100%; border-collapse: separate; border-spacing: 0; }
.searchable th { position: sticky; top: 0; background: #fff; }
.searchable td:first-child { white-space: normal; overflow-wrap: anywhere; min-width: 6rem; }
@media (max-width: 40rem) {
  table { font-size: 0.75rem; }
  th, td { padding-inline: 0.25rem; }
  td.left { white-space: normal; }
  .searchable td:last-child { white-space: nowrap; }
}
@media print { nav, fieldset { display: none; } .searchable .scroll { max-height: none; } figure { break-inside: avoid; } }
`;
