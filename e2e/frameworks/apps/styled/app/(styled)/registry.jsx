'use client';
import { useServerInsertedHTML } from 'next/navigation';
import { useState } from 'react';
import { ServerStyleSheet, StyleSheetManager } from 'styled-components';

export function Registry({ children }) {
  const [server] = useState(() => (typeof window === 'undefined' ? new ServerStyleSheet() : undefined));
  useServerInsertedHTML(() => {
    const elements = server.getStyleElement();
    server.instance.clearTag();
    return elements;
  });
  return server ? <StyleSheetManager sheet={server.instance}>{children}</StyleSheetManager> : children;
}
