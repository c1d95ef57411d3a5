import { resources } from './daisy3-documents.ts';

const label = (language: string, text: string, more = '') =>
  `<resource xml:lang="${language}"><text>${text}</text>${more}</resource>`;
const RECORDED = '<audio src="a1.wav" clipBegin="0.06s" clipEnd="0.26s"/><img src="page.png"/>';

export const RESOURCE_FILE = resources({
  'http://www.daisy.org/z3986/2005/ncx/': `
    <nodeSet id="n1" select="//smilCustomTest[@bookStruct='PAGE_NUMBER'][@id=&quot;pagenum&quot;]">
      ${label('sv', 'Sida')}${label('en-GB', 'Page', RECORDED)}${label('fr', 'Feuille')}
    </nodeSet>
    <nodeSet id="n2" select="//*[@id='pagenum']">${label('en', 'Second match')}</nodeSet>
    <nodeSet id="n3" select="//smilCustomTest[@id='note' or @id='x']">${label('en', 'Beyond the subset')}</nodeSet>`,
  'http://www.w3.org/2001/SMIL20/': `<nodeSet id="n4" select="//*[@class='sidebar']">${label('en', 'Box')}</nodeSet>`,
  'http://www.daisy.org/z3986/2005/dtbook/': `<nodeSet id="n5" select="//list[@type='ul']">${label('en', 'Bullets')}</nodeSet>`,
});
