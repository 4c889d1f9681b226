import type { ReactNode } from 'react';
import { CodeBlock } from '../../../_site/article/code-block';
import type { Language } from '../../../_site/tree';
import { wordsFor } from '../_labels';
import type { Verdict } from '../_server/explain';
import type { Trial } from '../_server/trial';
import { Bars } from './bars';
import { Message, Summary } from './message';
import { Verdicts } from './verdicts';

function isAcceptable({ q, reason }: Verdict): boolean {
  return q > 0 || reason === 'lastResort';
}

export function Result({ trial, language }: { trial: Trial; language: Language }): ReactNode {
  const words = wordsFor(language);
  if ('problem' in trial) {
    return (
      <div className="callout callout-caution problem" role="alert">
        <p>{words.problems[trial.problem]}</p>
      </div>
    );
  }
  const { answer, explanation, sizes, curl } = trial;
  const notes = [
    answer.status === 406 && words.notes[explanation.encodings.some(isAcceptable) ? 'strict' : 'noEncoding'],
    Object.values(explanation)
      .flat()
      .some(({ q, range, reason }) => reason === 'refused' || (q === 0 && range)) && words.notes.zero,
  ];
  return (
    <div className="result">
      <section className="box">
        <div className="box-head">
          <h2>{words.response}</h2>
          <Summary answer={answer} language={language} />
        </div>
        <Message answer={answer} language={language} />
      </section>
      <section className="box">
        <h2>{words.why}</h2>
        {notes.map(
          (note) =>
            note && (
              <p key={note} className="note">
                {note}
              </p>
            ),
        )}
        <Verdicts explanation={explanation} words={words} />
      </section>
      <section className="box">
        <h2>{words.sizes}</h2>
        <Bars sizes={sizes} answer={answer} language={language} />
      </section>
      <section className="box curl">
        <h2>{words.curl}</h2>
        <CodeBlock code={curl} syntax="sh" language={language} />
      </section>
    </div>
  );
}
