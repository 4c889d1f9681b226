'use client';
import { useEffect, useState } from 'react';

export default function Layout({ children }) {
  const [isMounted, setMounted] = useState(false);
  useEffect(() => setMounted(true), []);
  return isMounted ? children : <div role="progressbar" />;
}
