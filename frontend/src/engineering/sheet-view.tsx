import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { BarsPlot } from "./bars-plot";
import { aligned, heading, symbolOf } from "./numbers";
import { PanelsPlot } from "./panels-plot";
import type { Sheet, Table } from "./types";
import { designWords } from "./words";

const SIGNS = { good: "✓", note: "i", warning: "!", fault: "✕" };

export function SheetView({ sheet, children }: { sheet: Sheet; children: ComponentChildren }) {
  const say = designWords.value;
  return (
    <>
      <dl class="results">
        {sheet.results.map((result) => (
          <div key={result.key} class={result.flag ? `tone-${result.flag}` : ""}>
            <dt>{result.label}</dt>
            <dd class={typeof result.value === "string" ? "wordy" : ""}>
              <Valued {...result} /> <Sign flag={result.flag} />
            </dd>
            {result.note && <small>{result.note}</small>}
          </div>
        ))}
      </dl>
      {sheet.findings.length > 0 && (
        <ul class="findings">
          {sheet.findings.map(({ flag, text }) => (
            <li key={text}>
              <Sign flag={flag} /> {text}
            </li>
          ))}
        </ul>
      )}
      {sheet.plots.map((plot, index) =>
        plot.kind === "bars" ? (
          <BarsPlot key={index} plot={plot} />
        ) : (
          <PanelsPlot key={index} plot={plot} />
        ),
      )}
      {sheet.tables.map((table) => (
        <Listing key={table.key} table={table} />
      ))}
      {sheet.steps.length > 0 && <Working steps={sheet.steps} />}
      {sheet.line_file && (
        <article>
          <header>
            <h3>{say.lineFile}</h3>
            {children}
          </header>
          <pre>{sheet.line_file}</pre>
        </article>
      )}
      <article class="on-paper">
        <h3>{say.inputs}</h3>
        <ul>
          {sheet.inputs.map((input) => (
            <li key={input.key}>
              {input.label}: <Valued {...input} />
            </li>
          ))}
        </ul>
      </article>
    </>
  );
}

function Valued({ text, value, unit }: Pick<Sheet["steps"][0], "text" | "value" | "unit">) {
  return (
    <>
      {text} {value !== null && <small>{symbolOf(unit)}</small>}
    </>
  );
}

function Sign({ flag }: { flag: keyof typeof SIGNS | null | undefined }) {
  if (!flag) return null;
  const name = designWords.value.flags[flag];
  return (
    <i class={`sign tone-${flag}`} role="img" title={name} aria-label={name}>
      {SIGNS[flag]}
    </i>
  );
}

function Listing({ table }: { table: Table }) {
  const say = designWords.value;
  const [isOpen, setOpen] = useState(!table.folded);
  const isFlagged = table.flags.some(Boolean);
  const columns = table.columns.map((column) => {
    const values = table.rows.map((row) => row[column.key]);
    const kind = values.some((value) => typeof value === "number") ? "number" : "";
    return { ...column, kind, write: aligned(values, column.unit) };
  });
  const shown = (value: unknown, write: (value: number) => string) => {
    if (typeof value === "boolean") return value ? say.yes : say.no;
    return typeof value === "number" ? write(value) : String(value ?? "—");
  };
  return (
    <details class="listing" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <h3>{table.title}</h3> <small>{say.rows(table.rows.length)}</small>
      </summary>
      {isOpen && (
        <div>
          <table>
            <thead>
              <tr>
                {isFlagged && <td />}
                {columns.map((column) => (
                  <th key={column.key} class={column.kind}>
                    {heading(column)}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {table.rows.map((row, index) => (
                <tr
                  key={index}
                  class={table.flags[index] ? `flagged tone-${table.flags[index]}` : ""}
                >
                  {isFlagged && (
                    <td class="flag">
                      <Sign flag={table.flags[index]} />
                    </td>
                  )}
                  {columns.map(({ key, kind, write }) => (
                    <td key={key} class={kind}>
                      {shown(row[key], write)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </details>
  );
}

function Working({ steps }: { steps: Sheet["steps"] }) {
  const say = designWords.value;
  return (
    <details class="listing working" open>
      <summary>
        <h3>{say.working}</h3>
      </summary>
      <table>
        <thead>
          <tr>
            <th>{say.quantity}</th>
            <th>{say.formula}</th>
            <th>{say.numbers}</th>
            <th class="number">{say.value}</th>
            <td />
          </tr>
        </thead>
        {steps.map((step, index) => (
          <tbody key={index}>
            {step.group && step.group !== steps[index - 1]?.group && (
              <tr>
                <th colSpan={5}>{step.group}</th>
              </tr>
            )}
            <tr>
              <td>{step.label}</td>
              <td class="formula">{step.formula}</td>
              <td class="formula">{step.numbers}</td>
              <td class="number value">{step.text}</td>
              <td class="unit">{step.value !== null && symbolOf(step.unit)}</td>
            </tr>
          </tbody>
        ))}
      </table>
    </details>
  );
}
