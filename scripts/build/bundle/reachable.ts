// Shakes a tree of declaration files, as a bundler does with code.
import ts from 'typescript';

/** The unit that is kept or dropped: one name of an import or export, or else a whole statement. */
function unitOf(node: ts.Node): ts.Node {
  const isUnit =
    ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isSourceFile(node.parent);
  return isUnit ? node : unitOf(node.parent);
}

function reachedUnits(program: ts.Program): Set<ts.Node> {
  const checker = program.getTypeChecker();
  const reached = new Set<ts.Node>();

  function reach(declaration: ts.Node): void {
    if (ts.isSourceFile(declaration)) {
      for (const statement of declaration.statements.filter(isExport)) reach(statement);
      return;
    }
    const unit = unitOf(declaration);
    if (reached.has(unit)) return;
    reached.add(unit);
    visit(unit);
    // A file's global declarations go wherever the file does.
    for (const statement of unit.getSourceFile().statements.filter(isGlobal)) reach(statement);
  }

  function visit(node: ts.Node): void {
    if (ts.isExportSpecifier(node)) reached.add(node);
    // The module of a named import or export is not needed whole.
    if (ts.isExportDeclaration(node) && node.exportClause) visit(node.exportClause);
    else if (ts.isImportDeclaration(node) && node.importClause) visit(node.importClause);
    else if (ts.isIdentifier(node) || ts.isStringLiteral(node)) follow(node);
    else if (ts.isImportTypeNode(node) && node.qualifier)
      [node.qualifier, ...(node.typeArguments ?? [])].forEach(visit);
    else ts.forEachChild(node, visit);
  }

  function follow(name: ts.Node): void {
    for (
      let symbol = checker.getSymbolAtLocation(name);
      symbol;
      symbol =
        symbol.flags & ts.SymbolFlags.Alias ? checker.getImmediateAliasedSymbol(symbol) : undefined
    ) {
      symbol.declarations?.forEach(reach);
    }
  }

  for (const path of program.getRootFileNames()) {
    const file = program.getSourceFile(path);
    if (!file) throw new Error(`tsc did not write ${path}`);
    reach(file);
  }
  return reached;
}

function isExport(statement: ts.Statement): boolean {
  if (ts.isExportDeclaration(statement) || ts.isExportAssignment(statement)) return true;
  const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
  return modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword) ?? false;
}

function isGlobal(statement: ts.Statement): boolean {
  return (statement.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

function listOf(statement: ts.Statement): ts.NamedImports | ts.NamedExports | undefined {
  const list = ts.isImportDeclaration(statement)
    ? statement.importClause?.namedBindings
    : ts.isExportDeclaration(statement)
      ? statement.exportClause
      : undefined;
  return list && (ts.isNamedImports(list) || ts.isNamedExports(list)) ? list : undefined;
}

function keptText(statement: ts.Statement, reached: ReadonlySet<ts.Node>): string {
  if (reached.has(statement)) return statement.getFullText();
  const list = listOf(statement);
  const names = [...(list?.elements ?? [])].filter((each) => reached.has(each));
  if (!list || names.length === 0) return '';
  const kept = `{ ${names.map((each) => each.getText()).join(', ')} }`;
  return `\n${statement.getText().replace(list.getText(), () => kept)}`;
}

/** The text of each file that the exports of `entries` lead to, with only what they lead to in it. */
export function reachableDeclarations(entries: readonly string[]): Map<string, string> {
  // Nothing outside these files is looked at, so a name from elsewhere leads nowhere.
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.Preserve,
    noLib: true,
    types: [],
  });
  const reached = reachedUnits(program);
  const files = new Map<string, string>();
  for (const file of program.getSourceFiles()) {
    if (program.isSourceFileFromExternalLibrary(file)) continue;
    const text = file.statements.map((statement) => keptText(statement, reached)).join('');
    if (text === '') continue;
    // Without this, a declaration file exports even what it does not mark.
    const end = text.endsWith('export {};') ? '' : '\nexport {};';
    files.set(file.fileName, `${text.trim()}${end}\n`);
  }
  return files;
}
