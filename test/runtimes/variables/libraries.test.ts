import * as kplus from 'cdk8s-plus-28';
import { adviceMessages, shopChart } from '../../support';
import { go, missingIn, pomWith, PROPERTIES, python, quarkus, script, spring, typeScript } from '../snippets';
import { readsOf } from '../support';

const ZOD = 'import { z } from "zod";';
const SCHEMA =
  'z.object({ A: z.string().url(), B: z.coerce.number().default(1), C: z.string().optional(), D: z.coerce.boolean() })';
const CONVICT =
  'import convict from "convict"; const c = convict({ db: { a: { env: "A", format: String, default: null } }, b: { env: "B", default: 1 } });';

test.each([
  [`${ZOD} const env = ${SCHEMA}.parse(process.env);`, 'A'],
  [
    `${ZOD} const s = ${SCHEMA}.extend({ E: z.enum(["x"]) }); const r = s.safeParse(process.env); if (!r.success) process.exit(1);`,
    'A E',
  ],
  [`${ZOD} const { success } = ${SCHEMA}.safeParse(process.env); if (!success) console.warn("x");`, 'A?'],
  [`${ZOD} ${SCHEMA}.partial().parse(process.env); ${SCHEMA}.parse(body);`, ''],
  [
    'import { cleanEnv, str, port } from "envalid"; cleanEnv(process.env, { A: str(), B: port({ default: 1 }), C: str({ devDefault: "c" }) });',
    'A C?',
  ],
  [`${CONVICT} c.validate();`, 'A'],
  [CONVICT, 'A?'],
  ['import { Pool } from "pg"; new Pool();', 'PGHOST? PGPASSWORD? PGUSER?'],
  ['import { Pool } from "pg"; new Pool({ ssl: true });', 'PGHOST? PGPASSWORD? PGUSER?'],
  ['import { Pool } from "pg"; new Pool({ ssl: true, ...settings });', ''],
  ['import pg from "pg"; new pg.Pool({ host: "db" });', ''],
  ['import OpenAI from "openai"; new OpenAI();', 'OPENAI_API_KEY?'],
  ['import OpenAI from "openai"; new OpenAI({ apiKey: process.env.A });', 'A'],
  [
    'import { S3Client } from "@aws-sdk/client-s3"; new S3Client({ region: "x" });',
    'AWS_ACCESS_KEY_ID? AWS_SECRET_ACCESS_KEY?',
  ],
  ['import { S3Client } from "@aws-sdk/client-s3"; new S3Client({ credentials });', 'AWS_REGION?'],
  ['import { Storage } from "@google-cloud/storage"; new Storage();', 'GOOGLE_APPLICATION_CREDENTIALS?'],
])('%s lacks %j', (source, missing) => {
  expect(missingIn(typeScript(`${source}\nexport const handle = () => 1;`))).toBe(missing);
});

test('a variable or a service account settles the notice on a client', () => {
  const source = 'new (require("pg").Pool)(); new (require("aws-sdk").S3)(); exports.handle = () => 1;';
  const serviceAccount = kplus.ServiceAccount.fromServiceAccountName(shopChart(), 'account', 'uploader');
  expect(adviceMessages(script(source), 'missing-env')[0]).toMatch(/index\.js:1: the PostgreSQL client .* PGHOST/);
  const env = { PGHOST: 'db', PGUSER: 'shop' };
  expect(missingIn(script(source, {}, { env, serviceAccount }))).toBe('PGPASSWORD?');
  expect(missingIn(script(source, {}, { env: { ...env, PGPASSFILE: '/pg/pass' }, serviceAccount }))).toBe('');
});

describe('Python', () => {
  const settings = (body: string, use = 'S()') =>
    `from pydantic_settings import BaseSettings\nclass S(BaseSettings):\n  ${body}\ns = ${use}`;

  test.each([
    [settings('a: str\n  b: int = 1\n  c: str | None = None'), 'A'],
    [
      settings(
        'model_config = SettingsConfigDict(env_prefix="app_")\n  a: str = Field(...)\n  b: str = Field(alias="OTHER")\n  c: int = Field(default=1)',
      ),
      'APP_A OTHER',
    ],
    [settings('a: str\n  class Config:\n    env_prefix = "X_"'), 'X_A'],
    [settings('a: str\n  b: str', 'S(a="x")'), 'B'],
    [settings('a: str', 'None'), ''],
    [`${settings('a: str | None = None')}\nif not s.a:\n  logging.warning("x")`, 'A?'],
    [
      'from environs import Env\nenv = Env()\nenv("A"), env.int("B", 1)\nwith env.prefixed("X_"):\n  env.str("C")',
      'A X_C',
    ],
    ['import boto3\nboto3.client("s3")', 'AWS_ACCESS_KEY_ID? AWS_SECRET_ACCESS_KEY?'],
    ['from google.cloud import storage\nstorage.Client()', 'GOOGLE_APPLICATION_CREDENTIALS?'],
    ['from openai import OpenAI\nOpenAI()', 'OPENAI_API_KEY?'],
  ])('%s lacks %j', (source, missing) => {
    expect(missingIn(python(`${source}\ndef new(): pass`))).toBe(missing);
  });

  test('pydantic takes a name in lower case, and from its env_file', () => {
    const source = `${settings('model_config = dict(env_file=".env")\n  a: str\n  b: str\n  c: str = ""')}\ndef new(): pass`;
    const fn = python(source, { '.env': 'B=1' }, { env: { a: '1' } });
    expect([readsOf(fn), missingIn(fn)]).toEqual(['A B C?', '']);
  });
});

test.each([
  [
    'caarlos0/env/v11',
    'A string `env:"A,required"`\nB int `env:"B" envDefault:"1"`\nD D `envPrefix:"D_"`',
    'if err := env.Parse(&c); err != nil { panic(err) }',
    'A D_X',
  ],
  ['caarlos0/env/v11', 'A string `env:"A,notEmpty"`', 'c, err := env.ParseAs[C](); if err != nil { panic(err) }', 'A'],
  ['caarlos0/env/v11', 'A string `env:"A,required"`', 'env.Parse(&c)', ''],
  [
    'kelseyhightower/envconfig',
    'DbURL string `required:"true" split_words:"true"`\nB string `default:"b"`',
    'envconfig.MustProcess("app", &c)',
    'APP_DB_URL',
  ],
  ['kelseyhightower/envconfig', 'A string `envconfig:"A"`', 'envconfig.Process("", &c); connect(c.A)', 'A?'],
  [
    'sethvargo/go-envconfig',
    'A string `env:"A, required"`\nB string `env:"B, default=b"`',
    'if err := envconfig.Process(ctx, &c); err != nil { panic(err) }',
    'A',
  ],
  [
    'aws/aws-sdk-go-v2/config',
    '',
    'config.LoadDefaultConfig(ctx)',
    'AWS_ACCESS_KEY_ID? AWS_REGION? AWS_SECRET_ACCESS_KEY?',
  ],
])('Go with %s and %s', (library, fields, load, missing) => {
  const source = `package function\nimport "github.com/${library}"\ntype C struct {\n${fields}\n}\ntype D struct { X string \`env:"X,required"\` }\nfunc init() {\nvar c C\n${load}\n}`;
  expect(missingIn(go('func Handle() {}', { 'config.go': source }))).toBe(missing);
});

describe('Quarkus', () => {
  const MAPPING = {
    'src/main/java/Shop.java': `@ConfigMapping(prefix = "shop") public interface Shop {
      String accountId(); @WithDefault("1") int size(); Optional<String> note(); @WithName("url") URI address();
      Db db(); Optional<Db> spare(); Map<String, String> tags(); default int twice() { return 2; }
      interface Db { String host(); } }`,
  };

  test.each([
    ['@Inject Shop shop;', '', 'SHOP_ACCOUNT_ID SHOP_DB_HOST SHOP_URL'],
    ['@Inject Shop shop;', 'shop.account-id=1\nshop.url=${URL}\nshop.db.host=${DB:localhost}', 'DB? URL'],
    ['', '', 'SHOP_ACCOUNT_ID? SHOP_DB_HOST? SHOP_URL?'],
  ])('a mapping with %j and %j', (member, properties, missing) => {
    expect(missingIn(quarkus(`${member} @Funq public void f() {}`, { ...MAPPING, [PROPERTIES]: properties }))).toBe(
      missing,
    );
  });

  test.each([
    ['(configKey = "tax-api")', '', 'QUARKUS_REST_CLIENT_TAX_API_URL?'],
    ['', '', 'QUARKUS_REST_CLIENT__SHOP_TAX__URL?'],
    ['(configKey = "tax-api")', 'quarkus.rest-client.tax-api.uri=http://tax', ''],
    ['(configKey = "tax-api")', 'quarkus.rest-client.tax-api.url=${TAX_URL}', 'TAX_URL'],
    ['(configKey = "tax-api")', 'quarkus.rest-client."shop.Tax".url=http://tax', ''],
    ['', 'shop.Tax/mp-rest/url=http://tax', ''],
    ['(baseUri = "http://tax")', '', ''],
  ])('a REST client with %j and %j', (attributes, properties, missing) => {
    const files = {
      'src/main/java/shop/Tax.java': `package shop;\n@RegisterRestClient${attributes} interface Tax { int rate(); }`,
      [PROPERTIES]: properties,
    };
    expect(missingIn(quarkus('@RestClient Tax tax; @Funq public void f() {}', files))).toBe(missing);
  });
});

describe('Spring Boot', () => {
  test.each([
    ['@Value("${shop.db-url}") String a; @Value("${b:1}") int b;', {}, 'SHOP_DB_URL'],
    ['@Value("${a}") String a;', { [PROPERTIES]: 'a=${URL}\nb=${OTHER}\nc=${C:1}' }, 'OTHER? URL'],
    ['@Value("${a}") String a;', { 'src/main/resources/application-prod.yml': 'a: 1' }, 'A?'],
    ['String a = System.getenv("A").trim();', {}, 'A'],
    ['', { 'pom.xml': pomWith('spring-boot-starter-data-redis') }, 'SPRING_DATA_REDIS_HOST?'],
    ['', { 'pom.xml': pomWith('spring-boot-starter-data-redis'), [PROPERTIES]: 'spring.data.redis.host=cache' }, ''],
  ])('%s with %j', (members, files, missing) => {
    expect(missingIn(spring(members, files))).toBe(missing);
  });

  test('takes a name without its dashes', () => {
    expect(missingIn(spring('@Value("${shop.db-url}") String a;', {}, { env: { SHOP_DBURL: 'db' } }))).toBe('');
  });
});
