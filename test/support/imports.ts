import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import ts from 'typescript';

export interface Import {
  readonly file: string;
  readonly specifier: string;
  /** `import { type A }` is static: it still loads the module. */
  readonly kind: 'static' | 'dynamic' | 'type';
}

/** The text of each module below a folder, by its path from there. */
export function sourcesIn(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => /\.[jt]s$/.test(file));
  return Object.fromEntries(files.map((file) => [file.replaceAll(sep, '/'), readFileSync(join(folder, file), 'utf8')]));
}

export function importsIn(sources: Record<string, string>): Import[] {
  const found: Import[] = [];
  for (const [file, text] of Object.entries(sources)) {
    const add = (name: ts.Node | undefined, kind: Import['kind']) => {
      if (name && ts.isStringLiteralLike(name)) found.push({ file, specifier: name.text, kind });
    };
    const visit = (node: ts.Node): void => {
      if (ts.isImportDeclaration(node)) add(node.moduleSpecifier, node.importClause?.isTypeOnly ? 'type' : 'static');
      else if (ts.isExportDeclaration(node)) add(node.moduleSpecifier, node.isTypeOnly ? 'type' : 'static');
      else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) add(node.argument.literal, 'type');
      else if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
        add(node.arguments[0], 'dynamic');
      }
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  }
  return found;
}
