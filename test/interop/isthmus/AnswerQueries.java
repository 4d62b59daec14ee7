import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.substrait.isthmus.SqlToSubstrait;
import io.substrait.isthmus.SubstraitTypeSystem;
import io.substrait.isthmus.sql.SubstraitCreateStatementParser;
import io.substrait.plan.PlanProtoConverter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalciteFactory;
import org.apache.calcite.jdbc.CalciteJdbc41Factory;
import org.apache.calcite.jdbc.Driver;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.DelegatingTypeSystem;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;

/**
 * Reads `{ schema, tables, queries }` as JSON. Prints Isthmus's plan for each query, and the rows
 * that Calcite gives for it with Isthmus's types and functions.
 */
public class AnswerQueries {
  public static void main(String[] args) throws Exception {
    var json = new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
    var request = json.readTree(System.in);
    var schema = request.get("schema").asText();
    var catalog = SubstraitCreateStatementParser.processCreateStatementsToCatalog(schema);
    var calcite = connect();
    for (var table : request.get("tables").properties()) {
      var type = catalog.getTable(List.of(table.getKey())).getRowType();
      calcite.getRootSchema().add(table.getKey(), new Rows(type, table.getValue()));
    }

    var isthmus = new SqlToSubstrait();
    var cases = new ArrayList<Map<String, Object>>();
    for (var query : request.get("queries")) {
      var sql = query.get("sql").asText();
      var result = new LinkedHashMap<String, Object>(Map.of("name", query.get("name").asText()));
      attempt(result, "plan", () -> new PlanProtoConverter().toProto(isthmus.convert(sql, catalog)).toByteArray());
      attempt(result, "columns", () -> answer(calcite, sql));
      cases.add(result);
    }
    json.writeValue(System.out, cases);
  }

  static CalciteConnection connect() throws SQLException {
    var types =
        new DelegatingTypeSystem(SubstraitTypeSystem.TYPE_SYSTEM) {
          /** As Isthmus's own SUM has it. */
          @Override
          public RelDataType deriveSumType(RelDataTypeFactory factory, RelDataType argument) {
            return argument;
          }
        };
    var settings = new Properties();
    settings.putAll(Map.of("conformance", "LENIENT", "fun", "hive,spark,bigquery,snowflake", "timeZone", "UTC"));
    CalciteFactory factory = new CalciteJdbc41Factory();
    return factory
        .newConnection(new Driver(), factory, "jdbc:calcite:", settings, null, new JavaTypeFactoryImpl(types))
        .unwrap(CalciteConnection.class);
  }

  static void attempt(Map<String, Object> result, String key, Callable<Object> action) {
    try {
      result.put(key, action.call());
    } catch (Exception | AssertionError | LinkageError refusal) {
      result.put("reason", firstCause(refusal).toString().lines().findFirst().get());
    }
  }

  static Throwable firstCause(Throwable error) {
    return error.getCause() == null ? error : firstCause(error.getCause());
  }

  static List<List<Object>> answer(Connection calcite, String sql) throws SQLException {
    try (var statement = calcite.createStatement(); var rows = statement.executeQuery(sql)) {
      var columns = new ArrayList<List<Object>>();
      while (columns.size() < rows.getMetaData().getColumnCount()) columns.add(new ArrayList<>());
      while (rows.next()) {
        for (int i = 0; i < columns.size(); i++) {
          var type = rows.getMetaData().getColumnTypeName(i + 1);
          var value = rows.getObject(i + 1);
          var unit = type.matches("INTERVAL.(YEAR|MONTH).*") ? "months" : "milliseconds";
          columns.get(i).add(value != null && type.startsWith("INTERVAL") ? Map.of(unit, value) : tagged(value));
        }
      }
      return columns;
    }
  }

  /** A value that JSON has no type for is an object, whose one key names the type. */
  static Object tagged(Object value) throws SQLException {
    if (value instanceof BigDecimal number) return Map.of("decimal", number.toPlainString());
    if (value instanceof Double number) return Map.of("double", number.toString());
    if (value instanceof Float number) return Map.of("double", Double.toString(number));
    if (value instanceof java.sql.Date date) return Map.of("date", date.toString());
    if (value instanceof java.sql.Time time) return Map.of("time", time.getTime());
    if (value instanceof java.sql.Timestamp time) return Map.of("timestamp", time.getTime());
    if (value instanceof byte[] bytes) return Map.of("bytes", bytes);
    if (value instanceof java.sql.Struct struct) return Map.of("struct", tagged(struct.getAttributes()));
    if (value instanceof Map.Entry<?, ?> entry) {
      return Map.of("struct", tagged(Arrays.asList(entry.getKey(), entry.getValue())));
    }
    if (value instanceof java.sql.Array array) return tagged(array.getArray());
    if (value instanceof Map<?, ?> map) return tagged(map.entrySet().toArray());
    if (value instanceof List<?> list) return tagged(list.toArray());
    if (value == null || !value.getClass().isArray()) return value;
    var elements = new ArrayList<>();
    for (int i = 0; i < java.lang.reflect.Array.getLength(value); i++) {
      elements.add(tagged(java.lang.reflect.Array.get(value, i)));
    }
    return elements;
  }

  /** As Calcite holds it: a date is days, and a timestamp milliseconds. */
  static Object stored(JsonNode value, RelDataType type) {
    if (value.isNull()) return null;
    return switch (type.getSqlTypeName()) {
      case BOOLEAN -> value.asBoolean();
      case INTEGER, DATE -> value.asInt();
      case BIGINT, TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> value.asLong();
      case DOUBLE -> Double.valueOf(value.asText());
      case DECIMAL -> new BigDecimal(value.asText());
      case VARCHAR -> value.asText();
      case ARRAY -> {
        var list = new ArrayList<>();
        for (var element : value) list.add(stored(element, type.getComponentType()));
        yield list;
      }
      case MAP -> {
        var map = new LinkedHashMap<>();
        for (var entry : value) map.put(stored(entry.get(0), type.getKeyType()), stored(entry.get(1), type.getValueType()));
        yield map;
      }
      case ROW -> type.getFieldList().stream().map(field -> stored(value.get(field.getIndex()), field.getType())).toArray();
      default -> throw new IllegalArgumentException("no column can have the type " + type);
    };
  }

  static class Rows extends AbstractTable implements ScannableTable {
    final RelDataType type;
    final List<Object[]> rows = new ArrayList<>();

    Rows(RelDataType type, JsonNode values) {
      this.type = type;
      for (var row : values) rows.add((Object[]) stored(row, type));
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      return factory.copyType(type);
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
