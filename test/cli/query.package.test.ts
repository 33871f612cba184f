import { describe, expect, test } from 'vitest';
import { MALFORMED, project } from './support.js';

describe('xpath', () => {
  const FILES = {
    'in.xml':
      '<a xmlns:p="urn:p">\n<b id="1">x &amp; <i>y</i></b>\n<p:b id="it\'s"/><!--c-->\n</a>',
    'feed.xml': '<feed xmlns="urn:f"><title>News</title></feed>',
    'broken.xml': MALFORMED,
  };

  test.each([
    ['//b', '<b id="1">x &amp; <i>y</i></b>\n'],
    ['--text //b', 'x & y\n'],
    ['//@id', "1\nit's\n"],
    ['//b/text()', 'x & \n'],
    ['//comment()', '<!--c-->\n'],
    ['/a/namespace::p', 'urn:p\n'],
    ['count(//*)*10000000000', '40000000000\n'],
    ['boolean(//z)', 'false\n'],
    ['name(//p:b)', 'p:b\n'],
    ['-n q=urn:p name(//q:b)', 'p:b\n'],
    ["--var v=it's name(//*[@id=$v])", 'p:b\n'],
    ['-H //@id', "in.xml:2: 1\nin.xml:3: it's\n"],
  ])('%s', (line, stdout) => {
    const result = project(FILES).xmlwrap(`xpath ${line} in.xml`);
    expect({ ...result, stdout: result.stdout.replace(' xmlns:p="urn:p"', '') }).toMatchObject({
      status: 0,
      stdout,
      stderr: '',
    });
  });

  test('exits 1 only if nothing matches anywhere', () => {
    const { xmlwrap } = project(FILES);
    expect(xmlwrap('xpath //z in.xml feed.xml')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: '',
    });
    expect(xmlwrap('xpath //i in.xml feed.xml').status).toBe(0);
  });

  test('says when a default namespace is why nothing matches', () => {
    const { xmlwrap } = project(FILES);
    expect(xmlwrap('xpath //title feed.xml').stderr).toMatch(
      /^feed.xml: warning: .*--namespace =urn:f\n$/,
    );
    expect(xmlwrap('xpath -t --namespace =urn:f //title feed.xml').stdout).toBe('News\n');
  });

  test('goes on past a bad file, and past a prefix that one file lacks', () => {
    const { status, stdout, stderr } = project(FILES).xmlwrap('xpath count(//p:b) .');
    expect([status, stdout]).toEqual([1, '1\n']);
    expect(stderr).toMatch(
      /^broken.xml:2:[^]*feed.xml: error: .*prefix[^]*3 files: 1 searched, 2 failed/,
    );
  });

  test('puts results in the JSON report', () => {
    const result = (expression) =>
      JSON.parse(project(FILES).xmlwrap(`xpath --format json ${expression} in.xml`).stdout).files[0]
        .result;
    expect([result('count(//b)'), result('number(//i)')]).toEqual([1, 'NaN']);
    expect(result('//b/@id')).toEqual([{ value: '1', url: 'in.xml', line: 2 }]);
  });
});

describe('xinclude', () => {
  const including = (href) =>
    `<a><include xmlns="http://www.w3.org/2001/XInclude" href="${href}"/></a>`;

  test("prints the whole, in the document's encoding", () => {
    const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>\n';
    const { bytes } = project({
      'in.xml': declaration + including('b.xml'),
      'b.xml': '<b>é€</b>',
    }).xmlwrap('xinclude --indent 1 in.xml');
    expect(bytes.toString('latin1')).toMatch(
      /^<\?xml .*"ISO-8859-1"\?>\n<a>\n <b>é&#(8364|x20AC);<\/b>\n<\/a>\n$/,
    );
  });

  test.each([
    ['lost.xml', /^in.xml:1:\d+: error: .*lost.xml.*no such file/],
    ['broken.xml', /^broken.xml:2:/],
    ['in.xml', /^in.xml:1:/],
  ])('prints nothing if %s cannot be included', (href, error) => {
    const result = project({ 'in.xml': including(href), 'broken.xml': MALFORMED }).xmlwrap(
      'xinclude in.xml',
    );
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(error) });
  });
});

describe('c14n', () => {
  const input = `<!DOCTYPE a [<!ATTLIST a d CDATA "1"><!ENTITY e "é">]><a xmlns:p='urn:p' c='2'><!--c-->&e;<b/></a>`;

  test.each([
    ['c14n', '<a xmlns:p="urn:p" c="2" d="1"><!--c-->é<b></b></a>'],
    ['c14n --1.1 --no-comments', '<a xmlns:p="urn:p" c="2" d="1">é<b></b></a>'],
    ['c14n --exclusive', '<a c="2" d="1"><!--c-->é<b></b></a>'],
  ])('%s', (line, stdout) => {
    expect(project().xmlwrap(line, { input })).toMatchObject({ status: 0, stdout, stderr: '' });
  });
});
