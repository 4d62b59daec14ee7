import type { Plan } from '../../gen/substrait/plan_pb.js';
import type { Type } from '../../gen/substrait/type_pb.js';
import { isCoreFunction } from '../../kernels/calls.js';
import { UserFunctions } from '../../kernels/user-functions.js';
import type { Dialect } from './dialect/dialect.js';
import { fileOf, originOf, type Source } from './dialect/extension-origin.js';
import { type FunctionName, standardName } from './dialect/function-names.js';
import { invalid, required, unsupported } from './plan-errors.js';

interface Declaration extends Source {
  readonly name: string;
}

/** What a plan's anchors stand for. A declaration is judged when it is used, so an unused one does no harm. */
export class Extensions {
  private readonly functions = new Map<number, Declaration>();
  private readonly types = new Map<number, Declaration>();
  private readonly variations = new Map<number, Declaration>();
  private readonly aliases = new Map<number, Type>();
  private readonly resolved = new Map<number, FunctionName>();

  constructor(
    plan: Plan,
    private readonly dialect: Dialect,
    private readonly userFunctions = new UserFunctions(),
  ) {
    const urns = new Map(plan.extensionUrns.map(({ extensionUrnAnchor, urn }) => [extensionUrnAnchor, urn]));
    const uris = new Map(plan.extensionUris.map(({ extensionUriAnchor, uri }) => [extensionUriAnchor, uri]));
    for (const [i, { mappingType: mapping }] of plan.extensions.entries()) {
      const place = `extensions[${i}]`;
      const { name, extensionUrnReference, extensionUriReference } = required(mapping.value, place, 'a declaration');
      const declaration = { name, urn: urns.get(extensionUrnReference), uri: uris.get(extensionUriReference) };
      const declare = (table: Map<number, Declaration>, anchor: number): void => {
        const earlier = table.get(anchor)?.name ?? name;
        if (earlier !== name) throw invalid(`anchor ${anchor} is declared twice`, place, `${earlier} and ${name}`);
        table.set(anchor, declaration);
      };
      if (mapping.case === 'extensionFunction') declare(this.functions, mapping.value.functionAnchor);
      if (mapping.case === 'extensionType') declare(this.types, mapping.value.typeAnchor);
      if (mapping.case === 'extensionTypeVariation') declare(this.variations, mapping.value.typeVariationAnchor);
    }
    for (const [i, { typeAliasAnchor: anchor, type }] of plan.typeAliases.entries()) {
      const place = `typeAliases[${i}]`;
      if (this.aliases.has(anchor)) throw invalid(`anchor ${anchor} is declared twice`, place);
      this.aliases.set(anchor, required(type, `${place}.type`, 'a type'));
    }
  }

  functionAt(anchor: number, place: string): FunctionName {
    let name = this.resolved.get(anchor);
    if (name === undefined) {
      const declaration = lookUp(this.functions, anchor, 'function', place);
      name = this.userFunction(declaration) ?? standardName(declaration.name, declaration, this.dialect);
      if (name === undefined) throw unsupported(`the function ${describe(declaration)}`, place);
      this.resolved.set(anchor, name);
    }
    return name;
  }

  /** The name of a user-defined type. */
  typeAt(anchor: number, place: string): string {
    const declaration = lookUp(this.types, anchor, 'type', place);
    if (originOf(declaration, this.dialect) === 'foreign') {
      throw unsupported(`the user-defined type ${describe(declaration)}`, place);
    }
    if (fileOf(declaration) !== 'unsigned_integers') this.dialect.note('arrowTypes', place);
    return declaration.name;
  }

  variationAt(anchor: number): string | undefined {
    return this.variations.get(anchor)?.name;
  }

  aliasAt(anchor: number, place: string): Type {
    return lookUp(this.aliases, anchor, 'type alias', place);
  }

  /** By extension and name. Where the plan names no extension, by a name that no standard function has. */
  private userFunction({ name: declared, urn, uri }: Declaration): FunctionName | undefined {
    const [name] = declared.split(':');
    const extension = urn ?? uri;
    if (!extension && isCoreFunction(name)) return undefined;
    const functions = extension ? this.userFunctions.within(extension) : this.userFunctions;
    if (!functions.has(name)) return undefined;
    if (!extension) this.dialect.note('danglingExtension');
    return { name, written: name, functions };
  }
}

function lookUp<T>(table: ReadonlyMap<number, T>, anchor: number, noun: string, place: string): T {
  const entry = table.get(anchor);
  if (entry !== undefined) return entry;
  const expected = table.size === 0 ? 'a declared anchor' : `one of ${[...table.keys()].join(', ')}`;
  throw invalid(`the ${noun} is not declared`, place, `anchor ${anchor}`, expected);
}

function describe({ name, urn, uri }: Declaration): string {
  return `"${name}" of ${urn ?? uri}`;
}
