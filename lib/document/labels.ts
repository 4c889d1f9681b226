import type { Labels } from './types.js';

// prettier-ignore
const NAMES = ['home', 'pointer', 'footnotes', 'note', 'tip', 'important', 'warning', 'caution', 'yes', 'no', 'struck', 'browserOnly', 'selected', 'disabled'] satisfies (keyof Labels)[];

/** In the order of `NAMES`. */
// prettier-ignore
const WORDS: Record<string, string[]> = {
  en: ['Home', 'For AI agents: the index of this site is at {link}.', 'Footnotes', 'Note', 'Tip', 'Important', 'Warning', 'Caution', 'Yes', 'No', 'struck out', 'The content of this page is drawn by JavaScript in the browser, so this format does not have it.', 'selected', 'disabled'],
  ar: ['الرئيسية', 'لوكلاء الذكاء الاصطناعي: فهرس هذا الموقع في {link}.', 'الحواشي', 'ملاحظة', 'نصيحة', 'مهم', 'تحذير', 'تنبيه', 'نعم', 'لا', 'مشطوب', 'يُعرض محتوى هذه الصفحة بواسطة JavaScript في المتصفح، لذلك لا يتوفر بهذا التنسيق.', 'محدد', 'معطّل'],
  de: ['Startseite', 'Für KI-Agenten: Das Verzeichnis dieser Website steht in {link}.', 'Fußnoten', 'Hinweis', 'Tipp', 'Wichtig', 'Warnung', 'Vorsicht', 'Ja', 'Nein', 'durchgestrichen', 'Der Inhalt dieser Seite entsteht erst im Browser durch JavaScript und fehlt daher in diesem Format.', 'ausgewählt', 'deaktiviert'],
  es: ['Inicio', 'Para agentes de IA: el índice de este sitio está en {link}.', 'Notas', 'Nota', 'Consejo', 'Importante', 'Advertencia', 'Precaución', 'Sí', 'No', 'tachado', 'El contenido de esta página se genera con JavaScript en el navegador, por lo que no está en este formato.', 'seleccionado', 'desactivado'],
  fr: ['Accueil', 'Pour les agents IA : l’index de ce site se trouve dans {link}.', 'Notes', 'Remarque', 'Astuce', 'Important', 'Avertissement', 'Attention', 'Oui', 'Non', 'barré', 'Le contenu de cette page est affiché par JavaScript dans le navigateur ; il est donc absent de ce format.', 'sélectionné', 'désactivé'],
  he: ['דף הבית', 'לסוכני בינה מלאכותית: האינדקס של האתר נמצא בקובץ {link}.', 'הערות שוליים', 'הערה', 'טיפ', 'חשוב', 'אזהרה', 'זהירות', 'כן', 'לא', 'מחוק', 'תוכן הדף הזה נוצר בדפדפן באמצעות JavaScript, ולכן אינו זמין בפורמט הזה.', 'נבחר', 'מושבת'],
  it: ['Home', 'Per gli agenti IA: l’indice di questo sito è in {link}.', 'Note', 'Nota', 'Suggerimento', 'Importante', 'Avviso', 'Attenzione', 'Sì', 'No', 'barrato', 'Il contenuto di questa pagina è generato da JavaScript nel browser, quindi manca in questo formato.', 'selezionato', 'disattivato'],
  ja: ['ホーム', 'AI エージェント向け：このサイトの索引は {link} にあります。', '脚注', '注記', 'ヒント', '重要', '警告', '注意', 'はい', 'いいえ', '取り消し', 'このページの内容はブラウザー上で JavaScript により描画されるため、この形式には含まれません。', '選択中', '無効'],
  ko: ['홈', 'AI 에이전트용: 이 사이트의 색인은 {link} 파일에 있습니다.', '각주', '참고', '팁', '중요', '경고', '주의', '예', '아니요', '취소선', '이 페이지의 내용은 브라우저에서 JavaScript로 그려지므로 이 형식에는 없습니다.', '선택됨', '비활성'],
  nl: ['Home', 'Voor AI-agents: de index van deze site staat in {link}.', 'Voetnoten', 'Opmerking', 'Tip', 'Belangrijk', 'Waarschuwing', 'Let op', 'Ja', 'Nee', 'doorgestreept', 'De inhoud van deze pagina wordt in de browser door JavaScript opgebouwd en ontbreekt daarom in dit formaat.', 'geselecteerd', 'uitgeschakeld'],
  pl: ['Strona główna', 'Dla agentów AI: indeks tej witryny znajduje się w pliku {link}.', 'Przypisy', 'Uwaga', 'Wskazówka', 'Ważne', 'Ostrzeżenie', 'Przestroga', 'Tak', 'Nie', 'przekreślone', 'Treść tej strony tworzy JavaScript w przeglądarce, dlatego nie ma jej w tym formacie.', 'wybrane', 'nieaktywne'],
  pt: ['Início', 'Para agentes de IA: o índice deste site está em {link}.', 'Notas', 'Nota', 'Dica', 'Importante', 'Aviso', 'Cuidado', 'Sim', 'Não', 'riscado', 'O conteúdo desta página é gerado por JavaScript no navegador, por isso não consta neste formato.', 'selecionado', 'desativado'],
  ru: ['Главная', 'Для ИИ-агентов: указатель этого сайта находится в {link}.', 'Сноски', 'Примечание', 'Совет', 'Важно', 'Предупреждение', 'Осторожно', 'Да', 'Нет', 'зачёркнуто', 'Содержимое этой страницы создаётся JavaScript в браузере, поэтому в этом формате его нет.', 'выбрано', 'недоступно'],
  tr: ['Ana sayfa', 'Yapay zekâ ajanları için: bu sitenin dizini {link} dosyasındadır.', 'Dipnotlar', 'Not', 'İpucu', 'Önemli', 'Uyarı', 'Dikkat', 'Evet', 'Hayır', 'üstü çizili', 'Bu sayfanın içeriği tarayıcıda JavaScript ile oluşturulur; bu yüzden bu biçimde yer almaz.', 'seçili', 'devre dışı'],
  zh: ['首页', '致 AI 智能体：本站索引位于 {link}。', '脚注', '说明', '提示', '重要', '警告', '注意', '是', '否', '已划掉', '本页内容由浏览器中的 JavaScript 生成，因此此格式不包含该内容。', '已选', '不可用'],
  'zh-Hant': ['首頁', '致 AI 代理：本站索引位於 {link}。', '註腳', '說明', '提示', '重要', '警告', '注意', '是', '否', '已劃掉', '本頁內容由瀏覽器中的 JavaScript 產生，因此此格式不包含該內容。', '已選', '不可用'],
};

/** The key of a language in a table of translations. */
export function translationKey(locale: string): string {
  return /^zh-(hant|tw|hk|mo)\b/i.test(locale) ? 'zh-Hant' : locale.split('-')[0]!.toLowerCase();
}

/** The library's own words in a language. An override for `pt` also covers `pt-BR`; the longer tag wins. */
export function labelsFor(locale: string, overrides: Record<string, Partial<Labels>> = {}): Labels {
  const covering = Object.keys(overrides)
    .filter((tag) => `${locale}-`.toLowerCase().startsWith(`${tag}-`.toLowerCase()))
    .sort((a, b) => a.length - b.length);
  const words = WORDS[translationKey(locale)] ?? WORDS.en!;
  const builtIn = Object.fromEntries(NAMES.map((name, at) => [name, words[at]]));
  return Object.assign(builtIn, ...covering.map((tag) => overrides[tag]));
}
