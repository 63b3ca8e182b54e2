{#- The styles that a layer's .qml file and the project share. -#}

{% macro options(values) -%}
<Option type="Map">{% for name, value in values|items %}<Option type="QString" name="{{ name }}" value="{{ value }}"/>{% endfor %}</Option>
{%- endmacro %}

{% macro shown_if(expression) -%}
<data_defined_properties><Option type="Map"><Option type="QString" name="name" value=""/><Option type="Map" name="properties"><Option type="Map" name="enabled"><Option type="bool" name="active" value="true"/><Option type="QString" name="expression" value="{{ expression }}"/><Option type="int" name="type" value="3"/></Option></Option><Option type="QString" name="type" value="collection"/></Option></data_defined_properties>
{%- endmacro %}

{% macro stroke(colour, width, offset=0, dashes="solid", only=none) -%}
<layer class="SimpleLine" enabled="1" pass="0" locked="0">{{ options({"line_color": colour, "line_width": width, "line_width_unit": "MM", "line_style": dashes, "offset": offset, "offset_unit": "MM", "capstyle": "round" if dashes == "solid" else "flat", "joinstyle": "round"}) }}{% if only %}{{ shown_if(only) }}{% endif %}</layer>
{%- endmacro %}

{% macro marker(name, shape, colour, size, outline="255,255,255,255") -%}
<symbol type="marker" name="{{ name }}" alpha="1" clip_to_extent="1"><layer class="SimpleMarker" enabled="1" pass="0" locked="0">{{ options({"name": shape, "color": colour, "size": size, "size_unit": "MM", "outline_color": outline, "outline_width": size / 12, "outline_width_unit": "MM"}) }}</layer></symbol>
{%- endmacro %}

{#- An arrow is drawn on a leg that is long enough on the screen to hold one, and from close by once for each step. -#}
{% macro arrows(name, colour, size, offset, only) -%}
<layer class="MarkerLine" enabled="1" pass="0" locked="0">{{ options({"placement": "centralpoint", "rotate": 1, "offset": offset, "offset_unit": "MM"}) }}{{ shown_if(only) }}{{ marker(name, "filled_arrowhead", colour, size, colour) }}</layer>
{%- endmacro %}

{% macro route(name, colour) -%}
{% set serves = "\"action\" = 'service'" %}{% set travels = "\"action\" = 'travel'" -%}
{% set is_long = "((\"shows_step\" AND coalesce(@map_scale, 9000) < 12000) OR \"length_m\" > coalesce(@map_scale, 9000) * " -%}
<symbol type="line" name="{{ name }}" alpha="1" clip_to_extent="1">
{{ stroke(colour, 0.25, 1.3, "dash", travels) }}
{{ stroke(colour, 0.7, 0.5, "solid", serves) }}
{{ arrows("@" ~ name ~ "@2", colour, 1.8, 1.3, travels ~ " AND " ~ is_long ~ "0.012)") }}
{{ arrows("@" ~ name ~ "@3", colour, 2.8, 0.5, serves ~ " AND " ~ is_long ~ "0.005)") }}
</symbol>
{%- endmacro %}

{#- The expressions are fixed. No text of the user's goes into one. -#}
{% macro labels(expression, colour, placement, up_to_scale) -%}
<labeling type="simple"><settings>
<text-style fieldName="{{ expression }}" isExpression="1" fontSize="8" fontSizeUnit="Point" textColor="{{ colour }}" textOpacity="1"><text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="1"/></text-style>
<text-format wrapChar="" autoWrapLength="{{ 0 if placement == 2 else 32 }}" useMaxLineLengthForAutoWrap="1"/>
<placement placement="{{ placement }}" placementFlags="4" dist="2" distUnits="MM" priority="5"/>
<rendering drawLabels="1" scaleVisibility="{{ 1 if up_to_scale else 0 }}" scaleMin="0" scaleMax="{{ up_to_scale }}"/>
</settings></labeling>
{%- endmacro %}

{% macro style(layer) -%}
{% set kind = layer.style.kind %}{% set red = "215,25,28,255" -%}
{% if kind == "routes" -%}
<renderer-v2 type="categorizedSymbol" attr="vehicle" symbollevels="0" forceraster="0" enableorderby="0">
<categories>{% for each in layer.style.vehicles %}<category render="true" symbol="{{ loop.index0 }}" value="{{ each.value }}" label="{{ each.label }}"/>{% endfor %}</categories>
<symbols>{% for each in layer.style.vehicles %}{{ route(loop.index0, each.colour|join(",") ~ ",255") }}{% endfor %}</symbols>
</renderer-v2>
{{ labels("if(\"shows_step\", \"step\", NULL)", "40,40,40,255", 4, 8000) }}
{% elif kind == "places" -%}
<renderer-v2 type="categorizedSymbol" attr="kind" symbollevels="0" forceraster="0" enableorderby="0">
<categories><category render="true" symbol="0" value="depot" label="Depot"/><category render="true" symbol="1" value="tip" label="Tip or relay box"/><category render="true" symbol="2" value="end" label="End of the day"/></categories>
<symbols>{{ marker(0, "square", "20,20,20,255", 4) }}{{ marker(1, "triangle", "20,20,20,255", 5) }}{{ marker(2, "diamond", "20,20,20,255", 5) }}</symbols>
</renderer-v2>
{{ labels("\"name\"", "20,20,20,255", 0, 0) }}
{% elif kind == "zones" -%}
<renderer-v2 type="categorizedSymbol" attr="day" symbollevels="0" forceraster="0" enableorderby="0">
<categories>{% for each in layer.style.vehicles %}<category render="true" symbol="{{ loop.index0 }}" value="{{ each.value }}" label="{{ each.label }}"/>{% endfor %}</categories>
<symbols>{% for each in layer.style.vehicles %}{% set colour = each.colour|join(",") %}<symbol type="fill" name="{{ loop.index0 }}" alpha="1" clip_to_extent="1"><layer class="SimpleFill" enabled="1" pass="0" locked="0">{{ options({"color": colour ~ ",70", "outline_color": colour ~ ",255", "outline_width": 0.3, "outline_width_unit": "MM", "style": "solid"}) }}</layer></symbol>{% endfor %}</symbols>
</renderer-v2>
{{ labels("\"name\"", "40,40,40,255", 4, 0) }}
{% elif kind in ["changes", "day_changes"] -%}
{% set kinds = [("added", "Added", "26,156,75,130"), ("dropped", "Dropped", "215,25,28,130"), ("moved", "On another vehicle" if kind == "changes" else "On another day", "255,200,0,170"), ("retimed", "At another time", "120,120,120,90")][:4 if kind == "changes" else 3] -%}
<renderer-v2 type="categorizedSymbol" attr="change" symbollevels="0" forceraster="0" enableorderby="0">
<categories>{% for value, label, _ in kinds %}<category render="true" symbol="{{ loop.index0 }}" value="{{ value }}" label="{{ label }}"/>{% endfor %}</categories>
<symbols>{% for _, _, colour in kinds %}<symbol type="line" name="{{ loop.index0 }}" alpha="1" clip_to_extent="1">{{ stroke(colour, 3.5) }}</symbol>{% endfor %}</symbols>
</renderer-v2>
{% set what = "vehicle" if kind == "changes" else "days" -%}
{{ labels("if(\"change\" = 'moved', \"from_" ~ what ~ "\" || ' → ' || \"to_" ~ what ~ "\", NULL)", "40,40,40,255", 2, 8000) }}
{% elif kind in ["trouble_lines", "trouble_points"] -%}
<renderer-v2 type="singleSymbol" symbollevels="0" forceraster="0" enableorderby="0"><symbols>
{% if kind == "trouble_lines" %}<symbol type="line" name="0" alpha="1" clip_to_extent="1">{{ stroke(red, 0.9) }}</symbol>{% else %}{{ marker(0, "circle", red, 2.6) }}{% endif %}
</symbols></renderer-v2>
{{ labels("\"reason\"", red, 4 if kind == "trouble_lines" else 0, 3000) }}
{% else -%}
{% set green = "26,156,75,255" %}{% set amber = "242,142,0,255" -%}
<renderer-v2 type="categorizedSymbol" attr="{{ "if(coalesce(\"reason\", '') = '', 'clear', 'check')" }}" symbollevels="0" forceraster="0" enableorderby="0">
<categories><category render="true" symbol="0" value="clear" label="Clear"/><category render="true" symbol="1" value="check" label="See its reason"/></categories>
<symbols>{% for colour in [green, amber] %}{% if kind == "row_lines" %}<symbol type="line" name="{{ loop.index0 }}" alpha="1" clip_to_extent="1">{{ stroke(colour, 0.7) }}</symbol>{% else %}{{ marker(loop.index0, "circle", colour, 2.2) }}{% endif %}{% endfor %}</symbols>
</renderer-v2>
{{ labels("\"row_id\"", "40,40,40,255", 2 if kind == "row_lines" else 0, 3000) }}
{% endif -%}
{%- endmacro %}
