'use client';

import { useRouter } from 'next/navigation';
import { useState, useTransition, type ReactNode, type SubmitEvent } from 'react';
import type { Words } from '../_labels/en';
import { CLIENTS, HEADER_NAMES, HEADERS, MAX_HEADER_LENGTH, type Wishes } from '../clients';

interface Props {
  lang: string;
  paths: string[];
  /** The request whose response is on show. */
  sent: Wishes & { page: string };
  words: Words['form'];
}

/** Submits without a reload. `next/form` would leave out the name and value of the button that was pressed. */
function useSubmit(): [isPending: boolean, onSubmit: (event: SubmitEvent<HTMLFormElement>) => void] {
  const router = useRouter();
  const [isPending, start] = useTransition();
  const onSubmit = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget, event.nativeEvent.submitter)] as string[][];
    start(() => router.push(`/playground?${new URLSearchParams(fields)}`, { scroll: false }));
    // On a narrow screen the response is below the form.
    if (matchMedia('(width < 60rem)').matches) document.getElementById('response')!.scrollIntoView();
  };
  return [isPending, onSubmit];
}

/** A GET form: it works without JavaScript, and each result has a URL. */
export function RequestForm({ lang, paths, sent, words }: Props): ReactNode {
  const [isPending, onSubmit] = useSubmit();
  // Edits last until the next response, so Back and Forward bring their own values.
  const [edited, setEdited] = useState({ from: sent, values: sent });
  const values = edited.from === sent ? edited.values : sent;
  const field = (name: keyof typeof sent) => ({
    name,
    dir: 'ltr',
    value: values[name],
    onChange: ({ target }: { target: { value: string } }) =>
      setEdited({ from: sent, values: { ...values, [name]: target.value } }),
  });

  return (
    <form className="box request" action="#response" onSubmit={onSubmit} data-pending={isPending || undefined}>
      {/* Enter presses a form's first button, which must not be a client's. */}
      <button hidden />
      <input type="hidden" name="lang" value={lang} />
      <h2>{words.request}</h2>
      <label>
        {words.page}
        <select {...field('page')}>
          {paths.map((path) => (
            <option key={path}>{path}</option>
          ))}
        </select>
      </label>
      <fieldset>
        <legend>{words.client}</legend>
        {CLIENTS.map(({ name, wishes }) => (
          <button
            key={name}
            className="button"
            name="client"
            value={name}
            aria-pressed={HEADERS.every((header) => wishes[header] === values[header])}
          >
            {name}
          </button>
        ))}
      </fieldset>
      {HEADERS.map((name) => (
        <label key={name}>
          {HEADER_NAMES[name]}
          <input
            {...field(name)}
            placeholder={words.notSent}
            maxLength={MAX_HEADER_LENGTH}
            autoComplete="off"
            autoCapitalize="off"
            spellCheck={false}
          />
        </label>
      ))}
      <button className="button send">{words.send}</button>
      <p className="hint">{words.hint}</p>
    </form>
  );
}
