export const isGuarded = ({ nextUrl }) => /^\/(members|account)(\/|$)/.test(nextUrl.pathname);
